# What the names and colours in other programs' files mean.
#
# To add your own, write a file of the same form with only your entries, and give it as `--conventions FILE` or, in a
# job, as `import: {conventions: FILE}`. Yours win over these.

# An entry is one or more words that follow each other in a layer's name, in any case. `*` stands for any ending.
# Where several fit, the one with the most words wins, and then the one that comes first here.
layers:
  # Closed lines are holes in whatever outline they lie in.
  hole: [cut inside, cut inner, cut out, cut outs, cutthrough insi*, inside cut*, inner cut*, internal cut*,
    interior cut*, thrupocket*, thru pocket*, through pocket*, stitch* hole*, sew* hole*]
  # Closed lines are the outlines of parts, so a rectangle around them is the sheet.
  outline: [cut outside, cut outer, cutthrough outsi*, outside cut*, outer cut*, external cut*, outer profile*]
  # The longest line in a part is its grain.
  grain: [grainline, grain line, fadenlauf, droit fil]
  # Cut through: outlines, and holes in them.
  cut: [cut, cuts, cutting, cutline*, cutthrough, seam allowance*, schnitt, schneiden, découpe, decoupe, corte, taglio,
    snijden, рез, резка, 切割, カット]
  # The tool follows these, but does not cut through.
  mark: [engrav*, gravur*, gravier*, grabado, etch*, mark, marks, marking*, markier*, scrib*, score*, scoring, raster,
    bend, bends, bending, bendline*, biege*, fold, folds, folding, foldline*, crease*, text, texts, label, labels,
    countersink*, counterbore*, csk, cbore, chamfer*, senkung*, feature profiles, kiss cut, half cut, гравировка, 雕刻, 彫刻]
  # Milled to a depth where they lie on a part. Where no layer is known to be cut, one that lies alone is a part.
  pocket: [pocket*, groove*, dado*, rabbet*, rebate*, recess*, blind, deep, mmdeep, tasche*, poche*]
  # These two are kept for pictures, and left out of files for machines.
  seam: [seam, seams, seamline*, sew, sewing, sewline*, stitch*, naht*]
  guide: [no cut, not cut, dont cut, nocut, donotcut, noprint*, note, notes, annot*, dim, dims, dimension*, maße,
    bemaßung*, bemassung*, centerline*, centreline*, center line*, centre line*, center mark*, centre mark*, arc centers,
    construction*, defpoints, tangent*, guide, guides, guideline*, title block, titleblock, bend extent*]
  # A rectangle that holds other outlines is the sheet or the drawing's border.
  frame: [sheet*, frame*, border*, stock, material, page, paper, artboard, bed, workarea, work area, bounding box, rahmen, cadre]
  # As `hole` and `cut`, but weaker than all above: `POCKET-INSIDE` is a pocket.
  inner: [hole*, inner, inside, interior, internal, cutout*, slot, slots, innen*, bohrung*, loch, löcher]
  outer: [outline*, outer, outside, exterior, external, profile*, contour*, kontur*, perimeter, außen*, aussen*]

colours:
  # A rectangle in one of these is seldom a frame around lines of another colour.
  outline: ["#000000", "#ff0000"]

# A rectangle of one of these sizes, in millimetres, is likely the sheet if it holds other outlines.
sheets:
  sizes: [297x210, 420x297, 594x420, 841x594, 1189x841, 279.4x215.9, 431.8x279.4, 600x300, 600x400, 900x600, 508x304.8,
    609.6x304.8, 609.6x457.2, 812.8x457.2, 1219.2x609.6, 2438.4x1219.2, 2400x1200, 2440x1220, 2500x1250, 2000x1000,
    3000x1500, 1200x600, 1220x610, 1219.2x1219.2, 1220x1220, 2800x2070, 1525x1525]

# The headings of lists. Case, accents, spaces and punctuation do not count, nor does a unit or anything in brackets.
# Where two columns mean the same, the heading that comes first here wins, and the other travels with the part.
columns:
  name: [name, part name, label, part, item, piece, panel, component, bezeichnung, teil, bauteil, nom, désignation, nombre,
    pieza, nome, naam, nazwa, определение, название, 名前, 名称, 品名, 部品名, benennung, designación, designazione, designação, peça, pièce,
    onderdeel, označení, název, megnevezés, oznaczenie, наименование, деталь, позначення, назва, tên gọi,
    التسمية, תיאור, namn, navn, nimi, 이름, description, beschreibung, descripción, descrizione, descrição, beschrijving,
    omschrijving, opis, part id, part no, part number]
  number: [id, ref, reference, code, pos, position, "no", nr, n°, nº, "#", row, line, index, s no, sr no, sl no, lp, ob, číslo,
    sorszám, broj, "№", 编号, 番号, الرقم, מס]
  # The size to cut comes before the finished one.
  length: [cutting length, cut length, length raw, raw length, rough length, länge roh, zuschnitt länge, zuschnittlänge,
    rohlänge, longueur débit, longitud cruda, lunghezza grezzo, lengte onbewerkt, długość wstępna, comprimento bruto,
    hrubá délka, hosszúság nyers, длина пильная, довжина пильна, dužina komada, chiều dài thô, 长度 原始, الطول أولي, אורך חיתוך,
    length, len, l, long, länge, laenge, longueur, longueur capable, largo, longitud, lunghezza, lengte, comprimento,
    długość, délka, hosszúság, längd, lengde, længde, pituus, uzunluk, длина, пильная длина, довжина, довжина фактична,
    dostupna dužina, dužina, chiều dài, 長さ, 长度, 长, 길이, الطول, אורך, fertiglänge, x]
  width: [cutting width, cut width, width raw, raw width, rough width, breite roh, zuschnitt breite, zuschnittbreite,
    rohbreite, largeur débit, ancho crudo, larghezza grezzo, breedte onbewerkt, szerokość wstępna, largura bruta,
    hrubá šířka, szélesség nyers, ширина пильная, ширина пильна, širina komada, chiều rộng thô, 宽度 原始, العرض أولي, רוחב חיתוך,
    width, wid, w, wide, breite, b, largeur, largeur capable, ancho, anchura, larghezza, breedte, largura, szerokość,
    šířka, szélesség, bredd, bredde, leveys, genişlik, ширина, ширина фактична, dostupna širina, širina, chiều rộng, 幅,
    宽度, 宽, 너비, 폭, العرض, רוחב, fertigbreite, "y", depth, tiefe]
  height: [height, h, high, höhe, hoehe, hauteur, alto, altura, altezza, hoogte, wysokość, výška, höjd, высота, 高さ, 高度, 高]
  size: [size, dimensions, dimension, l x w, maße, masse, abmessung, abmessungen, medidas, размер]
  file: [file, file name, file path, drawing, drawing file, dxf, dxf file, svg, svg file, cad file, datei, dateiname, zeichnung,
    fichier, dessin, archivo, arquivo, bestand, plik, файл, чертеж, 文件, ファイル, 図面]
  quantity: [quantity, qty, qnty, qtty, quant, quan, count, copies, pcs, pieces, amount, demand, no of, nr of, num of, number of,
    no off, how many, units, repetitions, anzahl, anz, menge, stück, stueck, stückzahl, stueckzahl, stk, stck, quantité, qté,
    nombre de, nb de, cantidad, cant, piezas, unidades, uds, quantità, qtà, pezzi, aantal, hoeveelheid, stuks,
    quantidade, qtd, qtde, ilość, liczba, szt, sztuk, počet, ks, množství, mennyiség, darab, db, količina, kom, antal, antall,
    määrä, kpl, adet, cantitate, buc, ποσότητα, количество, кол-во, кол, шт, кількість, số lượng, jumlah, 数量, 數量, 個数, 枚数,
    件数, 수량, العدد, الكمية, כמות, q]
  # The quantity if no column above is, and the cells are whole numbers that do not just count the rows.
  perhaps_quantity: ["n", num, number, nombre, nb, nbr, parts, off, sheets, in stock, stock, available, on hand, required]
  material: [material, material name, materialname, matériau, matière, nom de la matière, materiale, nome del materiale,
    nombre del material, nome do material, materiaal, naam van materiaal, werkstoff, materiał, nazwa materiału, název materiálu,
    naziv materijala, anyag, malzeme, материал, имя материала, матеріал, назва матеріалу, tên vật liệu, 材料, 材質, 材质, 材质名称,
    재료, 재질, اسم الخامة, שם החומר, mat, matl, fabric, tissu, stoff, tela, tessuto]
  colour: [decor, dekor, colour, color, farbe, couleur, colore, cor, kleur, kolor, цвет, 颜色, 色]
  thickness: [cutting thickness, thickness raw, dicke roh, épaisseur débit, espesor crudo, spessore grezzo, dikte onbewerkt,
    grubość wstępna, espessura bruta, hrubá tloušťka, vastagság nyers, толщина пильная, товщина пильна, debljina komada,
    độ dày thô, 厚度 原始, السمك أولي, עובי חיתוך, thickness, material thickness, thick, thk, t, gauge, dicke, stärke, staerke,
    materialstärke, épaisseur, épaisseur capable, ép, espesor, grosor, spessore, espessura, dikte, grubość, tloušťka, vastagság,
    tjocklek, tykkelse, paksuus, kalınlık, толщина, товщина, товщина фактична, dostupna debljina, độ dày, 厚さ, 板厚, 厚度, 厚,
    두께, السمك, עובי]
  # Rows whose cell here is `not_cut` are left out.
  kind: [material type, type, category, materialtyp, typ, type de matière, tipo de material, tipo di materiale, tipo,
    type materiaal, typ materiału, druh materiálu, típus, тип материала, тип матеріалу, vrsta materijala, loại vật liệu, 材质种类,
    نوع الخامة, סוג חומר]
  grain: [grain, grain direction, grain dir, grained, maserung, maserrichtung, faserrichtung, fil, sens du fil, veta, veio,
    venatura, nerf, nerfrichting, słoje, usłojenie, текстура, 木目, 纹理]
  rotates: [rotate, can rotate, rotatable, rotation, allow rotation, allow rotate, may rotate, drehbar, drehen, girar]
  price: [value, cost, price, unit price, unit cost, price each, price per sheet, cost per sheet, profit, preis, prix, precio,
    prezzo, preço, prijs, cena, цена, 价格, 価格]
  priority: [priority, prio, urgent, urgency, rush, priorität, priorité, prioridad, priorità, prioridade, prioriteit, priorytet,
    приоритет, 优先级, 優先度]
  spare: [spare, spares, spare qty, spare quantity, filler, fillers, filler qty, filler quantity]
  enabled: [enabled, active, include, included, include in optimization, include in optimisation, aktiv, actif, activo, attivo,
    ativo, actief]
  disabled: [disabled, exclude, excluded, skip, ignore]
  # The length of a part runs along its bottom and its top.
  band_bottom: [edge length 1, edging length 1, edge l1, edging l1, band l1, banding l1, eb l1, l1, edge bottom, bottom edge,
    edge front, front edge, banding bottom, kantenband länge 1, kante l1, kante länge 1, kante vorne, kante unten,
    chant longueur 1, chant l1, canto l1, longitud del borde 1, lunghezza bordo 1, kantenband lengte 1, długość krawędzi 1,
    comprimento da borda 1, hrana podél 1, 1. hosszanti él, кромка по длине 1, крайка по довжині 1, ivice dužina 1,
    chiều dài cạnh 1, 边缘长度 1, طول الحاشية 1, קאנט לאורך 1]
  band_top: [edge length 2, edging length 2, edge l2, edging l2, band l2, banding l2, eb l2, l2, edge top, top edge,
    edge back, back edge, banding top, kantenband länge 2, kante l2, kante länge 2, kante hinten, kante oben,
    chant longueur 2, chant l2, canto l2, longitud del borde 2, lunghezza bordo 2, kantenband lengte 2, długość krawędzi 2,
    comprimento da borda 2, hrana podél 2, 2. hosszanti él, кромка по длине 2, крайка по довжині 2, ivice dužina 2,
    chiều dài cạnh 2, 边缘长度 2, طول الحاشية 2, קאנט לאורך 2]
  band_left: [edge width 1, edging width 1, edge w1, edging w1, band w1, banding w1, eb w1, w1, edge left, left edge,
    banding left, kantenband breite 1, kante b1, kante breite 1, kante links, chant largeur 1, ancho del borde 1,
    larghezza bordo 1, kantenband breedte 1, szerokość krawędzi 1, largura da borda 1, hrana napříč 1, 1. keresztirányú él,
    кромка по ширине 1, крайка по ширині 1, ivice širina 1, chiều rộng cạnh 1, 边缘宽度 1, عرض الحاشية 1, קאנט לרוחב 1]
  band_right: [edge width 2, edging width 2, edge w2, edging w2, band w2, banding w2, eb w2, w2, edge right, right edge,
    banding right, kantenband breite 2, kante b2, kante breite 2, kante rechts, chant largeur 2, ancho de borde 2,
    ancho del borde 2, larghezza bordo 2, kantenband breedte 2, szerokość krawędzi 2, largura da borda 2, hrana napříč 2,
    2. keresztirányú él, кромка по ширине 2, крайка по ширині 2, ivice širina 2, chiều rộng cạnh 2, 边缘宽度 2, عرض الحاشية 2,
    קאנט לרוחב 2]
  # CutList Optimizer stands a part upright, so its top and bottom run along the width.
  upright_band_top: [top band]
  upright_band_bottom: [bottom band]
  upright_band_left: [left band]
  upright_band_right: [right band]
  # All sides in one cell: `L1 W2`, `2L 1W` or `all`.
  banding: [banding, edge banding, edgeband, edging, edges, edge, kanten, kante, chants, cantos]
  band_material: [edge material, edging material, banding material, edge banding material, edge type, kantenmaterial]
  # What MaxCut adds to a size. It is not added here, so any but 0 gives a warning.
  allowance: [long expansion, short expansion]
  # These travel with the part like any unknown column, and are never suspected to be the quantity.
  other: [cabinet, cabinet id, cabinet no, cabinet number, unit, module, assembly, group, room, floor, level, customer, client,
    order, order no, order number, order id, po, job, job no, job number, project, batch, lot, drawing no, drawing number,
    revision, rev, sku, sheet, sheet no, sheet number, board no, week, year, due, date, due date, area, area final, weight, mass,
    volume, angle, note, notes, comment, comments, remarks, schrank, auftrag, kunde, commande]
  # The bookkeeping of MaxCut.
  ignored: [import id, parent id, include edging thickness, apply machining charge]

# The words in the cells of lists, matched as headings are.
cells:
  "yes": ["yes", "y", "true", "1", x, "on", ✓, ✔, ja, j, oui, si, sim, tak, ano, да, wahr, vrai, verdadero, 是, ○, allow rotation]
  "no": ["no", "n", "false", "0", none, "off", "null", n/a, nein, kein, keine, ohne, non, sans, aucun, não, nee, nie, ne, нет,
    falsch, faux, falso, 否, 无, なし, no rotation, fixed, locked]
  no_grain: [any, either, free, both, no grain, without, ignore, egal, beliebig, libre, indifférent]
  along_length: [l, length, long, along, lengthwise, along length, with grain, longitudinal, längs, länge, longueur, largo,
    lunghezza, lengte, wzdłuż, вдоль]
  along_width: [w, width, across, cross, crosswise, widthwise, along width, short, transverse, quer, breite, largeur, travers,
    ancho, larghezza, breedte, w poprzek, поперек]
  along_height: [height, along height, höhe, hauteur]
  vertical: [vertical, v, vert, vertikal, senkrecht, verticale, 縦]
  horizontal: [horizontal, h, horiz, waagerecht, horizontale, orizzontale, 横]
  any_angle: [any, free, any angle]
  # MaxCut's third answer: the part turns only on stock without a grain.
  as_the_material: ["2", same as material, same as sheet, if no grain, allow if no grain]
  all_sides: [all, all round, all around, all sides, all 4, "4", 4 sides, alle, rundum, umlaufend]
  urgent: [urgent, rush, critical, asap, highest, dringend, eilig, urgente]
  high: [high, hoch, haute, alta]
  normal: [normal, medium, standard, mittel, normale, moyenne, media]
  low: [low, lowest, niedrig, basse, baja, bassa]
  # A row that begins so lists no part.
  total: [total, totals, subtotal, grand total, sum, summe, gesamt, totale, totaal, razem, итого, 合計, 合计]
  # In a `kind` column: the usual sort, which need not travel with the part, and the sorts that are left out.
  cut: [sheet goods, input panel, platte, panneau, tablero, pannello, paneel, arkusz, chapa, tabule, панель, 板材]
  not_cut: [hardware, edge banding, edging, labour, labor, input hardware, input edging, input labour, input labor, input group,
    zubehör, beschlag, beschläge, kantenband, accessoire, quincaillerie, bande de chant, accesorio, herraje, canto, accessori,
    bordatura, acessório, fita de borda, dopasowywanie, okleina, kování, hrana, vasalat, élzáró, фурнитура, фурнітура,
    кромочный, крайооблицювальний, dodaci, kantovanje, phụ kiện, dải cạnh, 五金, 封边, عتاد, شريط حاشية, אבזר, קאנט]
  # The name of a workbook's sheet that lists stock.
  stock: [stock, stocks, stock sheets, stock list, boards, inventory, offcuts, remnants, lager, bestand]
  # A heading keeps its meaning with these words before or after it.
  qualifier: [part, parts, piece, pieces, pcs, panel, panels, item, items, copies, finished, final, net, total, sheet, sheets,
    board, boards, required, req, reqd, needed, ordered, order, to, cut, the, teile, pièces, piezas, de]
