//! References, and the operators on tables. The library does their work.

use wasmparser::Operator;

use super::lowering::Lowering;
use crate::compile::backend::ir::{Value, ZERO};
use crate::compile::wasm::instance::Thing;

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn table(&mut self, operator: &Operator<'_>) -> Option<()> {
        match *operator {
            Operator::RefNull { .. } => self.push_word(ZERO),
            Operator::RefFunc { function_index } => {
                let record = self.instance.address(Thing::Record(function_index));
                self.push_word(record);
            }
            Operator::TableGet { table } => self.on_table("__wasm_get_entry", 1, &[], table, 1),
            Operator::TableSet { table } => self.on_table("__wasm_set_entry", 2, &[], table, 0),
            Operator::TableSize { table } => self.on_table("__wasm_table_size", 0, &[], table, 1),
            Operator::TableGrow { table } => self.on_table("__wasm_grow_table", 2, &[], table, 1),
            Operator::TableFill { table } => self.on_table("__wasm_fill_table", 3, &[], table, 0),
            Operator::TableCopy { dst_table, src_table } => {
                let target = self.instance.address(Thing::Table(dst_table));
                self.on_table("__wasm_copy_table", 3, &[target], src_table, 0);
            }
            Operator::TableInit { elem_index, table } => {
                let segment = self.segment(Thing::Elements(elem_index));
                self.on_table("__wasm_init_table", 3, &segment, table, 0);
            }
            Operator::ElemDrop { elem_index } => self.drop_segment(Thing::Elements(elem_index)),
            _ => return None,
        }
        Some(())
    }

    /// As [`Self::apply`], with the table as the last argument.
    fn on_table(&mut self, name: &str, count: usize, more: &[Value], table: u32, results: usize) {
        let more = [more, &[self.instance.address(Thing::Table(table))]].concat();
        self.apply(name, count, &more, results);
    }
}
