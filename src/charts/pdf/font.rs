//! The font of a PDF. It is embedded, since publishers refuse a file that leaves a font out.
//! `tools/pack_font.py` makes it from Inter, whose licence is in `THIRD-PARTY-NOTICES.txt`.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::LazyLock;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Finish, Name, Pdf, Rect, Ref, Str};

const FILE: &[u8] = include_bytes!("inter.ttf");
const NAME: Name = Name(b"EVOSCP+Inter-Regular");
const SYSTEM: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

/// Each character's glyph, and its width in thousandths of the size.
static GLYPHS: LazyLock<BTreeMap<char, [u16; 2]>> = LazyLock::new(|| {
    let entry = |line: &str| {
        let mut numbers = line.split(' ').map(|word| word.parse::<u16>().ok());
        let character = char::from_u32(numbers.next()??.into())?;
        Some((character, [numbers.next()??, numbers.next()??]))
    };
    include_str!("inter.txt")
        .lines()
        .filter_map(entry)
        .collect()
});

pub fn has(character: char) -> bool {
    GLYPHS.contains_key(&character) || character.is_whitespace()
}

/// A character that the font lacks is given by its number, as in the LaTeX tables.
pub fn spell(text: &str) -> String {
    let spelled = text.chars().map(|c| match c {
        _ if GLYPHS.contains_key(&c) => c.to_string(),
        _ if c.is_whitespace() => "  ".into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    });
    spelled.collect()
}

/// The text as a PDF string, and its width at size 1.
pub fn encode(text: &str) -> (Vec<u8>, f64) {
    let glyphs = Vec::from_iter(spell(text).chars().map(|c| GLYPHS[&c]));
    let width: f64 = glyphs.iter().map(|glyph| f64::from(glyph[1])).sum();
    let bytes = glyphs.iter().flat_map(|glyph| glyph[0].to_be_bytes());
    (bytes.collect(), width / 1000.0)
}

/// Writes the font as the object `first`, with its parts in the four after it.
pub fn embed(pdf: &mut Pdf, first: Ref) {
    let [glyphs, descriptor, file, characters] = [1, 2, 3, 4].map(|k| Ref::new(first.get() + k));
    pdf.type0_font(first)
        .base_font(NAME)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(characters);
    let mut font = pdf.cid_font(glyphs);
    font.subtype(CidFontType::Type2)
        .base_font(NAME)
        .system_info(SYSTEM)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"));
    let (mut widths, mut map) = (font.widths(), UnicodeCmap::new(Name(b"Custom"), SYSTEM));
    for (&character, &[glyph, width]) in GLYPHS.iter() {
        widths.consecutive(glyph, [f32::from(width)]);
        map.pair(glyph, character);
    }
    widths.finish();
    font.finish();
    pdf.cmap(characters, &map.finish());
    pdf.font_descriptor(descriptor)
        .name(NAME)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(-200.0, -250.0, 1100.0, 1000.0))
        .italic_angle(0.0)
        .ascent(969.0)
        .descent(-241.0)
        .cap_height(728.0)
        .stem_v(90.0)
        .font_file2(file);

    let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
    let packed = packer.write_all(FILE).and_then(|()| packer.finish());
    let packed = packed.expect("writing to memory succeeds");
    let digits = packed.iter().map(|byte| format!("{byte:02X}"));
    let digits: String = digits.chain([">".into()]).collect();
    let mut stream = pdf.stream(file, digits.as_bytes());
    stream.pair(Name(b"Length1"), FILE.len() as i32);
    let filters = [Name(b"ASCIIHexDecode"), Name(b"FlateDecode")];
    stream.insert(Name(b"Filter")).array().items(filters);
}
