package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.rex.RexInputRef;

/** An operator, and those of its columns that make up a row, in order and perhaps repeated. */
record Relation(Op op, List<RexInputRef> fields) {
  Relation withOp(Op op) {
    return new Relation(op, fields);
  }
}
