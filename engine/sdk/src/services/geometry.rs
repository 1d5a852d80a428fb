#[doc(hidden)]
#[macro_export]
macro_rules! geometry_service {
    ($callback:ident) => {
        $callback! {
            /// Shapes: regions of the plane, in any number of pieces and with holes. A shape never changes.
            service geometry: GeometryTable = 2 {
                /// What a ring of points encloses. It may run either way, but not cross itself.
                fn polygon(Engine, points: &[Point]) -> Shape;
                /// An axis-aligned rectangle.
                fn rectangle(Engine, bounds: Bounds) -> Shape;
                /// A polygon that closely contains the circle.
                fn circle(Engine, centre: Point, diameter: f64) -> Shape;
                /// Without its holes; zero for an empty shape.
                fn area(Shape) -> f64;
                /// The length of all its rings.
                fn perimeter(Shape) -> f64;
                /// The smallest rectangle around it.
                fn bounds(Shape) -> Bounds;
                /// The centre of mass.
                fn centroid(Shape) -> Point;
                /// The convex hull.
                fn hull(Shape) -> Shape;
                /// How many outlines and holes it has.
                fn ring_count(Shape) -> usize;
                /// Outlines run counter-clockwise, each followed by its holes, which run clockwise.
                fn ring(Shape, index: usize) -> Vec<Point>;
                /// Grown by `distance`, or shrunk by a negative one. Arcs are approximated from outside.
                fn offset(Shape, distance: f64) -> Shape;
                /// A shape with fewer points that contains this one, and has at most `share` more area.
                fn simplified_outward(Shape, share: f64) -> Shape;
                /// A shape with fewer points that lies inside this one, and has at most `share` less area.
                fn simplified_inward(Shape, share: f64) -> Shape;
                /// What lies in either.
                fn union(Shape, other: &Shape) -> Shape;
                /// What lies in both.
                fn intersection(Shape, other: &Shape) -> Shape;
                /// What lies in this one only.
                fn difference(Shape, other: &Shape) -> Shape;
                /// The shape at a pose.
                fn moved(Shape, pose: Pose) -> Shape;
                /// Whether the point is inside.
                fn contains(Shape, point: Point) -> bool;
                /// The least distance between the two; zero where they overlap.
                fn distance(Shape, other: &Shape) -> f64;
                /// The distance from a point to the nearest edge.
                fn distance_to_boundary(Shape, point: Point) -> f64;
                /// The shifts of `moving` at which it overlaps this shape.
                fn no_fit(Shape, moving: &Shape) -> Shape;
                /// The shifts of `moving` at which it lies inside this shape.
                fn inner_fit(Shape, moving: &Shape) -> Shape;
                /// What a ring that may cross itself goes round an odd number of times. It may be empty.
                fn enclosed(Engine, points: &[Point]) -> Shape;
            }
        }
    };
}
