//! What each function and each constant refers to, read from the relocations that the linker has kept.

use crate::Result;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use wasmparser::{DataKind, KnownCustom, Linking, Operator, Parser, Payload, SymbolInfo, TypeRef};

/// Something whose address is taken.
#[derive(Clone, Copy)]
pub enum Target {
    /// At first by the linker's number.
    Function(usize),
    Constant(usize),
}

#[derive(Default)]
pub struct Constant {
    pub addresses: Range<usize>,
    pub targets: Vec<Target>,
    pub is_read_only: bool,
    pub is_source_path: bool,
}

pub struct References {
    pub of_functions: HashMap<usize, Vec<Target>>,
    pub constants: Vec<Constant>,
}

/// The sections that matter, with places counted from the start of each, as relocations count them.
#[derive(Default)]
struct Sections<'a> {
    imported: usize,
    /// The number of each function, by where its body starts.
    bodies: BTreeMap<usize, usize>,
    /// Where each data segment starts, and its address.
    segments: Vec<(usize, usize)>,
    contents: Vec<&'a [u8]>,
    read_only: Vec<bool>,
    symbols: Vec<SymbolInfo<'a>>,
    /// For code and for data: each relocation's place and symbol.
    relocations: [Vec<(usize, usize)>; 2],
}

impl<'a> Sections<'a> {
    fn read(bytes: &'a [u8]) -> Result<Self> {
        let (mut all, mut code) = (Self::default(), 0);
        for payload in Parser::new(0).parse_all(bytes) {
            match payload? {
                Payload::ImportSection(imports) => {
                    all.imported =
                        imports.into_imports().flatten().filter(|import| matches!(import.ty, TypeRef::Func(_))).count()
                }
                Payload::CodeSectionStart { range, .. } => code = range.start,
                Payload::CodeSectionEntry(body) => {
                    _ = all.bodies.insert(body.range().start - code, all.imported + all.bodies.len())
                }
                Payload::DataSection(segments) => {
                    let start = segments.range().start;
                    for segment in segments {
                        let segment = segment?;
                        let DataKind::Active { offset_expr, .. } = segment.kind else {
                            return Err("passive data".into());
                        };
                        let Operator::I32Const { value } = offset_expr.get_operators_reader().read()? else {
                            return Err("data at no fixed address".into());
                        };
                        all.segments.push((segment.range.end - segment.data.len() - start, value as usize));
                        all.contents.push(segment.data);
                    }
                }
                Payload::CustomSection(section) => all.read_custom(section.name(), section.as_known())?,
                _ => {}
            }
        }
        Ok(all)
    }

    fn read_custom(&mut self, name: &str, section: KnownCustom<'a>) -> Result<()> {
        match section {
            KnownCustom::Linking(linking) => {
                for part in linking {
                    match part? {
                        Linking::SymbolTable(symbols) => {
                            self.symbols = symbols.into_iter().collect::<std::result::Result<_, _>>()?
                        }
                        Linking::SegmentInfo(segments) => {
                            self.read_only =
                                segments.into_iter().flatten().map(|segment| segment.name == ".rodata").collect()
                        }
                        _ => {}
                    }
                }
            }
            KnownCustom::Reloc(section) if ["reloc.CODE", "reloc.DATA"].contains(&name) => {
                use wasmparser::RelocationType::{FunctionIndexLeb, TypeIndexLeb};
                for entry in section.entries() {
                    // Calls are read from the module that wasm-bindgen writes, and a type is no symbol.
                    let entry = entry?;
                    if !matches!(entry.ty, FunctionIndexLeb | TypeIndexLeb) {
                        self.relocations[usize::from(name == "reloc.DATA")]
                            .push((entry.offset as usize, entry.index as usize));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl References {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let sections = Sections::read(bytes)?;
        if sections.symbols.is_empty() {
            return Err("the wasm was linked without --emit-relocs".into());
        }
        let (mut constants, mut targets) = (Vec::new(), Vec::new());
        for symbol in &sections.symbols {
            targets.push(match *symbol {
                SymbolInfo::Func { index, .. } => Some(Target::Function(index as usize)),
                // What starts as zeros has no segment.
                SymbolInfo::Data { symbol: Some(data), .. } => {
                    sections.segments.get(data.index as usize).map(|(_, address)| {
                        let (start, is_read_only) =
                            (address + data.offset as usize, sections.read_only[data.index as usize]);
                        let bytes = &sections.contents[data.index as usize][data.offset as usize..];
                        constants.push(Constant {
                            addresses: start..start + data.size as usize,
                            targets: Vec::new(),
                            is_read_only,
                            is_source_path: bytes[..data.size as usize].ends_with(b".rs\0"),
                        });
                        Target::Constant(constants.len() - 1)
                    })
                }
                _ => None,
            });
        }
        let mut of_functions: HashMap<_, Vec<_>> = HashMap::new();
        for &(place, symbol) in &sections.relocations[0] {
            let (_, &function) = sections.bodies.range(..=place).next_back().ok_or("a relocation before all code")?;
            of_functions.entry(function).or_default().extend(targets[symbol]);
        }
        for &(place, symbol) in &sections.relocations[1] {
            let (start, address) =
                sections.segments.iter().rfind(|(start, _)| *start <= place).ok_or("a relocation before all data")?;
            let mut holders = constants
                .iter_mut()
                .filter(|constant| constant.addresses.contains(&(address + place - start)))
                .peekable();
            holders.peek().ok_or("a relocation in no constant")?;
            holders.for_each(|holder| holder.targets.extend(targets[symbol]));
        }
        Ok(Self { of_functions, constants })
    }
}
