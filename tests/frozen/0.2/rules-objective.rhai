fn rank(layout) {
    layout.figures().cost + layout.figures().length
}
