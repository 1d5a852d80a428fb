//! Files that are packed, and kinds of file that cannot be read.

use std::io::Read;

/// How a file starts, and what it then is.
const STARTS: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF or Illustrator file"),
    (b"%!PS", "a PostScript file"),
    (b"\xc5\xd0\xd3\xc6", "a PostScript file"),
    (b"AC10", "a DWG drawing"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"II*\0", "a TIFF picture"),
    (b"MM\0*", "a TIFF picture"),
    (b"ISO-10303-21", "a STEP model"),
    (b"3D Geometry File Format", "a Rhino model"),
    (b"version https://git-lfs", "a Git LFS pointer, which stands for a file that was not downloaded"),
];

/// Endings of files whose starts are those of archives or texts.
const ENDINGS: &[(&[&str], &str)] = &[
    (&["dwg"], "a DWG drawing"),
    (&["ai", "cdr", "afdesign", "studio3", "xcs", "lbrn", "lbrn2", "crv", "c2d"], "a design program's own file"),
    (&["stl", "3mf", "obj", "igs", "iges", "skp", "f3d", "fcstd", "sldprt", "ipt", "scad"], "a 3D model"),
    (&["bmp", "webp", "heic"], "a picture"),
    (&["plt", "hpgl", "nc", "gcode", "tap"], "a program for a machine"),
    (&["zip", "7z", "rar", "tar"], "an archive, which must be unpacked first"),
];

/// What the file is, as in "this is …", if it is of a kind that cannot be read.
pub(super) fn unreadable(bytes: &[u8], ending: &str) -> Option<&'static str> {
    // A cut list may well start with a part number such as AC1021.
    let is_list = |start: &[u8]| start == b"AC10" && !bytes.iter().take(32).any(|&byte| byte == 0) && ending != "dxf";
    let by_start = STARTS.iter().find(|(start, _)| bytes.starts_with(start) && !is_list(start)).map(|(_, kind)| *kind);
    by_start.or_else(|| ENDINGS.iter().find(|(endings, _)| endings.contains(&ending)).map(|(_, kind)| *kind))
}

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b")
}

/// The error completes "this file …".
pub(super) fn unpacked(bytes: &[u8]) -> Result<Vec<u8>, String> {
    const MOST_MEGABYTES: u64 = 128;
    let mut contents = Vec::new();
    match flate2::read::MultiGzDecoder::new(bytes).take((MOST_MEGABYTES << 20) + 1).read_to_end(&mut contents) {
        Ok(length) if length as u64 > MOST_MEGABYTES << 20 => Err(format!("unpacks to more than {MOST_MEGABYTES} MB")),
        Ok(_) => Ok(contents),
        Err(cause) => Err(format!("is compressed, and cannot be unpacked: {cause}")),
    }
}
