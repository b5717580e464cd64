//! Writes the core and the pieces. All share the core's memory and table, and every address stays as it was linked.

use crate::Result;
use crate::plan::Plan;
use crate::reach::Reach;
use std::collections::BTreeMap;
use std::ops::Range;
use walrus::ir::Value;
use walrus::{ConstExpr, DataKind, ElementItems, ElementKind, FunctionId, GlobalKind, Module, TableId};

pub struct Cutter<'a> {
    whole: &'a [u8],
    plan: &'a Plan,
    /// The function in each slot of the table: those of the linker, and then those that are called across files.
    slots: BTreeMap<usize, usize>,
    /// The memory, as it was linked.
    image: Vec<u8>,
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

impl<'a> Cutter<'a> {
    pub fn new(whole: &'a [u8], plan: &'a Plan) -> Result<Self> {
        let module = Module::from_buffer(whole)?;
        let (mut slots, mut image) = (BTreeMap::new(), Vec::new());
        for element in module.elements.iter() {
            let (ElementKind::Active { offset, .. }, ElementItems::Functions(functions)) =
                (&element.kind, &element.items)
            else {
                return Err("a table that is no list of functions".into());
            };
            slots.extend((number(offset)?..).zip(functions.iter().map(FunctionId::index)));
        }
        let mut borrowed: Vec<usize> = plan.shares.iter().flat_map(|share| &share.borrowed).copied().collect();
        borrowed.sort_by_key(|&function| (plan.owners[function], function));
        borrowed.dedup();
        borrowed.retain(|function| slots.values().all(|other| other != function));
        slots.extend((slots.keys().max().map_or(1, |last| last + 1)..).zip(borrowed));
        for segment in module.data.iter() {
            let DataKind::Active { offset, .. } = &segment.kind else { return Err("passive data".into()) };
            let (start, length) = (number(offset)?, segment.value.len());
            image.resize(image.len().max(start + length), 0);
            image[start..][..length].copy_from_slice(&segment.value);
        }
        Ok(Self { whole, plan, slots, image })
    }

    /// The core is file 0.
    pub fn file(&self, number: usize) -> Result<Vec<u8>> {
        let mut module = opened(self.whole)?;
        let table = emptied(&mut module)?;
        let functions: Vec<FunctionId> = module.funcs.iter().map(|function| function.id()).collect();
        let mut owners = vec![0; self.slots.keys().max().map_or(0, |last| last + 1)];
        for (&slot, &function) in &self.slots {
            owners[slot] = u8::try_from(self.plan.owners[function])?;
        }
        let entries = module.tables.get_mut(table);
        (entries.initial, entries.maximum) = (owners.len() as u64, None);

        let reach = Reach::new(&mut module, table, number == 0)?;
        for &function in &self.plan.shares[number].functions {
            reach.guard_indirect_calls(&mut module, functions[function]);
        }
        for (&slot, &function) in &self.slots {
            if self.plan.shares[number].borrowed.contains(&function) {
                reach.stand_in(&mut module, functions[function], slot, owners[slot] == 0);
            }
        }
        let own = self.slots.iter().filter(|(_, function)| self.plan.owners[**function] == number);
        for run in own.collect::<Vec<_>>().chunk_by(|a, b| a.0 + 1 == *b.0) {
            let items = ElementItems::Functions(run.iter().map(|(_, function)| functions[**function]).collect());
            let id = module.elements.add(ElementKind::Active { table, offset: offset(*run[0].0) }, items);
            module.tables.get_mut(table).elem_segments.insert(id);
        }
        for (address, bytes) in self.data(number).into_iter().chain(reach.data(number, owners)) {
            let memory = module.get_memory_id()?;
            let id = module.data.add(DataKind::Active { memory, offset: offset(address) }, bytes);
            module.memories.get_mut(memory).data_segments.insert(id);
        }
        if number == 0 {
            self.lend(&mut module);
        } else {
            self.borrow(&mut module);
        }
        walrus::passes::gc::run(&mut module);
        Ok(module.emit_wasm())
    }

    /// A file's stretches of memory, each with its address. The core has whatever no piece claims.
    fn data(&self, number: usize) -> Vec<(usize, Vec<u8>)> {
        let mut wanted = vec![number == 0; self.image.len()];
        let mut mark = |ranges: &[Range<usize>], is_wanted: bool| {
            for range in ranges {
                wanted.iter_mut().take(range.end).skip(range.start).for_each(|flag| *flag = is_wanted);
            }
        };
        self.plan.shares.iter().for_each(|share| mark(&share.addresses, false));
        mark(&self.plan.shares[number].addresses, true);
        let (mut stretches, mut at) = (Vec::new(), 0);
        for run in wanted.chunk_by(|a, b| a == b) {
            let bytes = &self.image[at..][..run.len()];
            if run[0] && bytes.iter().any(|&byte| byte != 0) {
                stretches.push((at, bytes.to_vec()));
            }
            at += run.len();
        }
        stretches
    }

    fn lend(&self, core: &mut Module) {
        for table in core.tables.iter() {
            core.exports.add(&format!("table {}", table.id().index()), table.id());
        }
        for global in core.globals.iter() {
            core.exports.add(&format!("global {}", global.id().index()), global.id());
        }
    }

    fn borrow(&self, piece: &mut Module) {
        piece.start = None;
        for id in piece.exports.iter().map(|export| export.id()).collect::<Vec<_>>() {
            piece.exports.delete(id);
        }
        for table in piece.tables.iter_mut() {
            table.import = Some(piece.imports.add("core", &format!("table {}", table.id().index()), table.id()));
        }
        for id in piece.globals.iter().map(|global| global.id()).collect::<Vec<_>>() {
            piece.globals.get_mut(id).kind =
                GlobalKind::Import(piece.imports.add("core", &format!("global {}", id.index()), id));
        }
        for memory in piece.memories.iter_mut() {
            memory.import = Some(piece.imports.add("core", "memory", memory.id()));
        }
    }
}

/// Without the linker's notes.
pub fn opened(whole: &[u8]) -> Result<Module> {
    let mut module = Module::from_buffer(whole)?;
    for section in module.customs.iter().map(|(_, section)| section.name().to_owned()).collect::<Vec<_>>() {
        if section != "target_features" {
            module.customs.remove_raw(&section);
        }
    }
    Ok(module)
}

/// Takes out the table's entries and the data, to be shared anew. Returns the table.
fn emptied(module: &mut Module) -> Result<TableId> {
    let table = module.tables.main_function_table()?.ok_or("no table")?;
    for id in std::mem::take(&mut module.tables.get_mut(table).elem_segments) {
        module.elements.delete(id);
    }
    for id in std::mem::take(&mut module.memories.get_mut(module.get_memory_id()?).data_segments) {
        module.data.delete(id);
    }
    Ok(table)
}
