# What the names and colours in other programs' files mean.
#
# To add your own, write a file of the same form with only your entries, and give it as `--conventions FILE` or, in a
# job, as `import: {conventions: FILE}`. Yours win over these.

# An entry is one or more words that follow each other in a layer's name, in any case. `*` stands for any ending.
# Where several fit, the one with the most words wins, and then the one that comes first here.
layers:
  # Closed lines are holes in whatever outline they lie in.
  hole: [cut inside, cut inner, cut out, cut outs, inside cut*, inner cut*, internal cut*, interior cut*, stitch* hole*, sew* hole*]
  # The longest line in a part is its grain.
  grain: [grainline, grain line, fadenlauf, droit fil]
  # Cut through: outlines, and holes in them.
  cut: [cut, cuts, cutting, cutline*, seam allowance*, schnitt, schneiden, découpe, decoupe, corte, taglio, snijden, рез, резка, 切割, カット]
  # The tool follows these, but does not cut through.
  mark: [engrav*, gravur*, gravier*, grabado, etch*, mark, marks, marking*, markier*, scrib*, score*, scoring, raster,
    bend, bends, bending, bendline*, biege*, fold, folds, folding, foldline*, crease*, text, texts, label, labels,
    countersink*, counterbore*, csk, cbore, chamfer*, senkung*, feature profiles, гравировка, 雕刻, 彫刻]
  # Milled to a depth where they lie on a part. Where no layer is known to be cut, one that lies alone is a part.
  pocket: [pocket*, groove*, dado*, rabbet*, rebate*, recess*, blind, tasche*, poche*]
  # Kept for pictures, and left out of files for machines.
  seam: [seam, seams, seamline*, sew, sewing, sewline*, stitch*, naht*]
  guide: [note, notes, annot*, dim, dims, dimension*, bemaßung*, bemassung*, centerline*, centreline*, center line*,
    centre line*, center mark*, centre mark*, arc centers, construction*, defpoints, tangent*, guide, guides, guideline*,
    title block, titleblock, bend extent*]
  # A rectangle that holds other outlines is the sheet or the drawing's border.
  frame: [sheet*, frame*, border*, stock, material, page, paper, artboard, bed, workarea, work area, bounding box, rahmen, cadre]
  # Weaker than all above: `POCKET-INSIDE` is a pocket.
  inner: [hole*, inner, inside, interior, internal, cutout*, slot, slots, innen*, bohrung*, loch, löcher]
  outer: [outline*, outer, outside, exterior, external, profile*, contour*, kontur*, perimeter, außen*, aussen*]

colours:
  # A rectangle in one of these is seldom a frame around lines of another colour.
  outline: ["#000000", "#ff0000"]

# A rectangle of one of these sizes, in millimetres, is likely the sheet if it holds other outlines.
sheets:
  sizes: [297x210, 420x297, 594x420, 841x594, 1189x841, 279.4x215.9, 431.8x279.4, 600x300, 600x400, 900x600, 508x304.8,
    609.6x304.8, 609.6x457.2, 812.8x457.2, 1219.2x609.6, 2438.4x1219.2, 2400x1200, 2440x1220, 2500x1250, 2000x1000,
    3000x1500, 2800x2070, 1525x1525]
