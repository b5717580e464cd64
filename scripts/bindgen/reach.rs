//! How one file calls into another: through the table, once the piece that fills the slot has been loaded.

use crate::Result;
use walrus::ir::{Call, ExtendedLoad, Instr, InstrSeq, InstrSeqId, LoadKind, MemArg, UnaryOp, Visitor, dfs_in_order};
use walrus::{FunctionBuilder, FunctionId, FunctionKind, Module, TableId, ValType};

const PAGE: usize = 1 << 16;
const FILES: usize = 256;

pub struct Reach {
    table: TableId,
    /// Takes a slot and gives it back. If its piece is missing, it calls the import `pieces.need` first.
    enter: FunctionId,
    /// A page that is added to the memory. For each file it says whether that is loaded, and then for each slot whose
    /// it is.
    page: usize,
}

struct Blocks(Vec<InstrSeqId>);

impl Visitor<'_> for Blocks {
    fn start_instr_seq(&mut self, block: &InstrSeq) {
        self.0.push(block.id());
    }
}

impl Reach {
    pub fn new(module: &mut Module, table: TableId, is_core: bool) -> Result<Self> {
        let memory = module.get_memory_id()?;
        let page = PAGE * module.memories.get(memory).initial as usize;
        module.memories.get_mut(memory).initial += 1;
        let takes_number = module.types.add(&[ValType::I32], &[]);
        let (need, _) = module.add_import_func(if is_core { "pieces" } else { "core" }, "need", takes_number);
        module.exports.add("need", need);

        let [slot, owner] = [(); 2].map(|()| module.locals.add(ValType::I32));
        let byte = LoadKind::I32_8 { kind: ExtendedLoad::ZeroExtend };
        let at = |address: usize| MemArg { align: 1, offset: address as _ };
        let mut enter = FunctionBuilder::new(&mut module.types, &[ValType::I32], &[ValType::I32]);
        let mut body = enter.func_body();
        body.local_get(slot).load(memory, byte, at(page + FILES)).local_tee(owner).load(memory, byte, at(page));
        body.unop(UnaryOp::I32Eqz).if_else(None, |missing| _ = missing.local_get(owner).call(need), |_| {});
        body.local_get(slot);
        Ok(Self { table, enter: enter.finish(vec![slot], &mut module.funcs), page })
    }

    /// What file `number` writes in the added page, given the owner of each slot.
    pub fn data(&self, number: usize, owners: Vec<u8>) -> impl Iterator<Item = (usize, Vec<u8>)> {
        [(self.page + number, vec![1])].into_iter().chain((number == 0).then_some((self.page + FILES, owners)))
    }

    /// A vtable or a pointer can lead anywhere.
    pub fn guard_indirect_calls(&self, module: &mut Module, function: FunctionId) {
        let FunctionKind::Local(body) = &mut module.funcs.get_mut(function).kind else { return };
        let mut blocks = Blocks(Vec::new());
        dfs_in_order(&mut blocks, body, body.entry_block());
        for block in blocks.0 {
            let instructions = &mut body.block_mut(block).instrs;
            for at in (0..instructions.len()).rev() {
                if let (Instr::CallIndirect(_), place) = instructions[at] {
                    instructions.insert(at, (Call { func: self.enter }.into(), place));
                }
            }
        }
    }

    /// Replaces a function with a call through its slot.
    pub fn stand_in(&self, module: &mut Module, function: FunctionId, slot: usize, is_loaded: bool) {
        let ty = module.funcs.get(function).ty();
        let (takes, gives) = (module.types.params(ty).to_vec(), module.types.results(ty).to_vec());
        let arguments: Vec<_> = takes.iter().map(|&ty| module.locals.add(ty)).collect();
        let mut builder = FunctionBuilder::new(&mut module.types, &takes, &gives);
        let mut body = builder.func_body();
        arguments.iter().for_each(|&argument| _ = body.local_get(argument));
        body.i32_const(slot as i32);
        if !is_loaded {
            body.call(self.enter);
        }
        body.call_indirect(ty, self.table);
        let local = FunctionKind::Local(builder.local_func(arguments));
        if let FunctionKind::Import(imported) = std::mem::replace(&mut module.funcs.get_mut(function).kind, local) {
            module.imports.delete(imported.import);
        }
    }
}
