//! Reading tree operands.
