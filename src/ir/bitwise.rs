//! Networks of NANDs reduced to NOT, AND, OR and XOR.
//!
//! A new gate is followed back through the gates that feed it, in search of at most two values
//! that decide it. Its truth table over those then names the operation, however it was spelled.

use smallvec::SmallVec;

use super::{BitOp, Expr, Exprs, Node};

/// How many gates back the search goes.
const MOST_GATES: usize = 8;

type Inputs = SmallVec<[Expr; 4]>;

/// A gate's output where its two inputs' bits are 00, 10, 01 and 11. Constants in the network can
/// make that differ from bit to bit, so each entry is a mask.
type TruthTable = [u32; 4];

impl BitOp {
    pub(crate) fn apply(self, left: u32, right: u32) -> u32 {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        }
    }
}

impl Exprs {
    pub(crate) fn not(&mut self, operand: Expr) -> Expr {
        self.bitwise(Node::Not(operand))
    }

    pub(crate) fn bits(&mut self, op: BitOp, left: Expr, right: Expr) -> Expr {
        self.bitwise(Node::Bits(op, left, right))
    }

    pub(super) fn bitwise(&mut self, gate: Node) -> Expr {
        let mut inputs = Inputs::new();
        self.add_inputs(&mut inputs, &gate);
        let mut cuts: SmallVec<[Inputs; 4]> = SmallVec::new();
        for _ in 0..MOST_GATES {
            if inputs.len() <= 2 {
                cuts.push(inputs.clone());
            }
            // The newest gate first: nothing else among the inputs can depend on it.
            let Some(index) =
                inputs.iter().rposition(|&input| matches!(self.node(input), Node::Bits(..)))
            else {
                break;
            };
            let inner = inputs.remove(index);
            self.add_inputs(&mut inputs, self.node(inner));
        }
        let named = cuts
            .iter()
            .rev()
            .find_map(|cut| self.name_operation(self.truth_table(&gate, cut), cut));
        named.unwrap_or_else(|| self.intern(gate))
    }

    fn add_inputs(&self, inputs: &mut Inputs, gate: &Node) {
        for operand in gate.operands() {
            match (self.node(operand), inputs.binary_search(&operand)) {
                (Node::Const(_), _) | (_, Ok(_)) => {}
                (inverter @ Node::Not(_), _) => self.add_inputs(inputs, inverter),
                (_, Err(index)) => inputs.insert(index, operand),
            }
        }
    }

    fn truth_table(&self, gate: &Node, inputs: &[Expr]) -> TruthTable {
        let max = self.width.max();
        let of = |operand: Expr| match inputs.iter().position(|&input| input == operand) {
            Some(0) => [0, max, 0, max],
            Some(_) => [0, 0, max, max],
            None => self.truth_table(self.node(operand), inputs),
        };
        match *gate {
            Node::Const(value) => [value; 4],
            Node::Not(operand) => of(operand).map(|mask| mask ^ max),
            Node::Bits(op, left, right) => {
                let (left, right) = (of(left), of(right));
                std::array::from_fn(|row| op.apply(left[row], right[row]))
            }
            _ => unreachable!("a cut ends every path that is not a gate or a constant"),
        }
    }

    fn name_operation(&mut self, table: TruthTable, inputs: &[Expr]) -> Option<Expr> {
        let [neither, first, second, both] = table;
        match (neither != first || second != both, neither != second || first != both) {
            (false, false) => return Some(self.constant(neither)),
            (true, false) => return Some(self.of_one_input(inputs[0], neither, first)),
            (false, true) => return Some(self.of_one_input(inputs[1], neither, second)),
            (true, true) if table.iter().any(|&mask| mask != 0 && mask != self.width.max()) => {
                return None;
            }
            (true, true) => {}
        }
        let (x, y) = (inputs[0], inputs[1]);
        let (op, left, right) = match [first, second, both].map(|mask| mask != neither) {
            [true, true, false] => (BitOp::Xor, x, y),
            [true, true, true] => (BitOp::Or, x, y),
            [true, false, false] => (BitOp::And, x, self.intern(Node::Not(y))),
            [false, true, false] => (BitOp::And, y, self.intern(Node::Not(x))),
            _ => (BitOp::And, x, y),
        };
        let gate = self.intern(Node::Bits(op, left, right));
        Some(if neither == 0 { gate } else { self.intern(Node::Not(gate)) })
    }

    fn of_one_input(&mut self, input: Expr, if_clear: u32, if_set: u32) -> Expr {
        let (max, followed) = (self.width.max(), if_clear ^ if_set);
        if if_set == max && if_clear != 0 {
            return self.with_constant(BitOp::Or, input, if_clear);
        }
        let masked =
            if followed == max { input } else { self.with_constant(BitOp::And, input, followed) };
        match if_clear {
            0 => masked,
            _ if if_clear == max => self.intern(Node::Not(masked)),
            _ => self.with_constant(BitOp::Xor, masked, if_clear),
        }
    }

    fn with_constant(&mut self, op: BitOp, input: Expr, value: u32) -> Expr {
        let constant = self.constant(value);
        self.intern(Node::Bits(op, input, constant))
    }
}
