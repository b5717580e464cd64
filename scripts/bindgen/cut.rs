//! Writes the core and the pieces. All share the core's memory and table, and every address stays as it was linked.

use crate::Result;
use crate::plan::{Plan, Share};
use std::ops::Range;
use walrus::ir::Value;
use walrus::{
    ConstExpr, DataKind, ElementItems, ElementKind, FunctionBuilder, FunctionId, FunctionKind, GlobalKind,
    ImportedFunction, Module, TableId, ValType,
};

/// A module as wasm-bindgen wrote it, with its table and its data taken out to be shared anew.
struct Opened {
    module: Module,
    functions: Vec<FunctionId>,
    table: TableId,
    /// The function in each slot of the table.
    slots: Vec<(usize, FunctionId)>,
    /// The first of the slots that are added, one for each door.
    first_door: usize,
    /// Each data segment, with its address.
    data: Vec<(usize, Vec<u8>)>,
}

fn number(expression: &ConstExpr) -> Result<usize> {
    if let ConstExpr::Value(Value::I32(value)) = expression {
        Ok(*value as usize)
    } else {
        Err("an offset that is no number".into())
    }
}

fn offset(value: usize) -> ConstExpr {
    ConstExpr::Value(Value::I32(value as i32))
}

impl Opened {
    fn new(whole: &[u8], plan: &Plan) -> Result<Self> {
        let mut module = Module::from_buffer(whole)?;
        for section in module.customs.iter().map(|(_, section)| section.name().to_owned()).collect::<Vec<_>>() {
            if section != "target_features" {
                module.customs.remove_raw(&section);
            }
        }
        let table = module.tables.main_function_table()?.ok_or("no table")?;
        let (mut slots, mut data) = (Vec::new(), Vec::new());
        for id in std::mem::take(&mut module.tables.get_mut(table).elem_segments) {
            let element = module.elements.get(id);
            let (ElementKind::Active { offset, .. }, ElementItems::Functions(functions)) =
                (&element.kind, &element.items)
            else {
                return Err("a table that is no list of functions".into());
            };
            slots.extend((number(offset)?..).zip(functions.iter().copied()));
            module.elements.delete(id);
        }
        slots.sort_by_key(|slot| slot.0);
        for id in module.data.iter().map(|segment| segment.id()).collect::<Vec<_>>() {
            let segment = module.data.get(id);
            let DataKind::Active { offset, .. } = &segment.kind else { return Err("passive data".into()) };
            data.push((number(offset)?, segment.value.clone()));
            module.data.delete(id);
        }
        module.memories.iter_mut().for_each(|memory| memory.data_segments.clear());
        let entries = module.tables.get_mut(table);
        let first_door = entries.initial as usize;
        (entries.initial, entries.maximum) = ((first_door + plan.doors.len()) as u64, None);
        Ok(Self {
            functions: module.funcs.iter().map(|function| function.id()).collect(),
            module,
            table,
            slots,
            first_door,
            data,
        })
    }

    fn fill_table(&mut self, slots: &[(usize, FunctionId)]) {
        for run in slots.chunk_by(|a, b| a.0 + 1 == b.0) {
            let kind = ElementKind::Active { table: self.table, offset: offset(run[0].0) };
            let id = self.module.elements.add(kind, ElementItems::Functions(run.iter().map(|slot| slot.1).collect()));
            self.module.tables.get_mut(self.table).elem_segments.insert(id);
        }
    }

    fn fill_memory(&mut self, wanted: &[bool]) -> Result<()> {
        let memory = self.module.get_memory_id()?;
        for (address, bytes) in &self.data {
            let mut at = 0;
            for run in wanted[*address..][..bytes.len()].chunk_by(|a, b| a == b) {
                if run[0] {
                    let id = self.module.data.add(
                        DataKind::Active { memory, offset: offset(address + at) },
                        bytes[at..][..run.len()].to_vec(),
                    );
                    self.module.memories.get_mut(memory).data_segments.insert(id);
                }
                at += run.len();
            }
        }
        Ok(())
    }

    /// For each address, whether it lies in one of `ranges`.
    fn covered<'a>(&self, ranges: impl IntoIterator<Item = &'a Range<usize>>) -> Vec<bool> {
        let mut covered =
            vec![false; self.data.iter().map(|(address, bytes)| address + bytes.len()).max().unwrap_or(0)];
        for range in ranges {
            covered.iter_mut().take(range.end).skip(range.start).for_each(|flag| *flag = true);
        }
        covered
    }

    fn finish(mut self) -> Vec<u8> {
        walrus::passes::gc::run(&mut self.module);
        self.module.emit_wasm()
    }
}

/// Each door becomes a call through its own slot, which the piece fills. While that is empty, the import
/// `pieces.need` is first called with the piece's number. The export `build` keeps out the pieces of other builds.
pub fn core(whole: &[u8], plan: &Plan, build: &str) -> Result<Vec<u8>> {
    let mut opened = Opened::new(whole, plan)?;
    let (module, table) = (&mut opened.module, opened.table);
    let takes_number = module.types.add(&[ValType::I32], &[]);
    let (need, _) = module.add_import_func("pieces", "need", takes_number);
    for (slot, (&door, &piece)) in (opened.first_door as i32..).zip(&plan.doors) {
        let ty = module.funcs.get(opened.functions[door]).ty();
        let (takes, gives) = (module.types.params(ty).to_vec(), module.types.results(ty).to_vec());
        let arguments: Vec<_> = takes.iter().map(|&ty| module.locals.add(ty)).collect();
        let mut builder = FunctionBuilder::new(&mut module.types, &takes, &gives);
        let mut body = builder.func_body();
        body.i32_const(slot).table_get(table).ref_is_null().if_else(
            None,
            |empty| _ = empty.i32_const(piece as i32).call(need),
            |_| {},
        );
        arguments.iter().for_each(|&argument| _ = body.local_get(argument));
        body.i32_const(slot).call_indirect(ty, table);
        module.funcs.get_mut(opened.functions[door]).kind = FunctionKind::Local(builder.local_func(arguments));
    }
    for &index in &plan.lent {
        module.exports.add(&index.to_string(), opened.functions[index]);
    }
    for table in module.tables.iter() {
        module.exports.add(&format!("table {}", table.id().index()), table.id());
    }
    for global in module.globals.iter() {
        module.exports.add(&format!("global {}", global.id().index()), global.id());
    }
    module.exports.add(build, module.get_memory_id()?);

    let is_here = |index| plan.core.functions.contains(&index) || plan.doors.contains_key(&index);
    let slots: Vec<_> = opened.slots.iter().copied().filter(|slot| is_here(slot.1.index())).collect();
    opened.fill_table(&slots);
    let (own, others) =
        (opened.covered(&plan.core.addresses), opened.covered(plan.pieces.iter().flat_map(|piece| &piece.addresses)));
    opened.fill_memory(&own.iter().zip(others).map(|(&own, others)| own || !others).collect::<Vec<_>>())?;
    Ok(opened.finish())
}

pub fn piece(whole: &[u8], plan: &Plan, number: usize, build: &str) -> Result<Vec<u8>> {
    let mut opened = Opened::new(whole, plan)?;
    let (module, Share { functions, addresses }) = (&mut opened.module, &plan.pieces[number]);
    module.start = None;
    for id in module.exports.iter().map(|export| export.id()).collect::<Vec<_>>() {
        module.exports.delete(id);
    }
    for id in module.imports.iter().map(|import| import.id()).collect::<Vec<_>>() {
        module.imports.delete(id);
    }
    for function in module.funcs.iter_mut().filter(|function| !functions.contains(&function.id().index())) {
        let import = module.imports.add("core", &function.id().index().to_string(), function.id());
        function.kind = FunctionKind::Import(ImportedFunction { import, ty: function.ty() });
    }
    for table in module.tables.iter_mut() {
        table.import = Some(module.imports.add("core", &format!("table {}", table.id().index()), table.id()));
    }
    for id in module.globals.iter().map(|global| global.id()).collect::<Vec<_>>() {
        module.globals.get_mut(id).kind =
            GlobalKind::Import(module.imports.add("core", &format!("global {}", id.index()), id));
    }
    for memory in module.memories.iter_mut() {
        memory.import = Some(module.imports.add("core", build, memory.id()));
    }

    let doors = (opened.first_door..).zip(&plan.doors).map(|(slot, (&door, _))| (slot, opened.functions[door]));
    let slots: Vec<_> =
        opened.slots.iter().copied().chain(doors).filter(|slot| functions.contains(&slot.1.index())).collect();
    opened.fill_table(&slots);
    opened.fill_memory(&opened.covered(addresses))?;
    Ok(opened.finish())
}
