//! A copy of the wasm that reports which of its functions run.

use walrus::ir::{UnaryOp, Value};
use walrus::{ConstExpr, Module, ValType};

/// Each function calls the import `pieces.need` with its index, the first time that it runs.
pub fn traced(mut module: Module) -> Vec<u8> {
    let takes_number = module.types.add(&[ValType::I32], &[]);
    let (report, _) = module.add_import_func("pieces", "need", takes_number);
    for (id, function) in module.funcs.iter_local_mut() {
        let has_run = module.globals.add_local(ValType::I32, true, false, ConstExpr::Value(Value::I32(0)));
        function.builder_mut().func_body().block_at(0, None, |block| {
            block.global_get(has_run).unop(UnaryOp::I32Eqz).if_else(
                None,
                |first| _ = first.i32_const(1).global_set(has_run).i32_const(id.index() as i32).call(report),
                |_| {},
            );
        });
    }
    module.emit_wasm()
}
