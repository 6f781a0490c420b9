// QuickJS's instructions, in the order of their opcodes. A short form has the name of what it stands for, and an
// instruction for an argument has that of the one for a variable.

function repeat<Name extends string>(count: number, ...names: Name[]): Name[] {
  return names.flatMap((name) => Array.from({ length: count }, () => name));
}

// biome-ignore format: one name a line would take 180 lines
export const OPCODES = [
  "invalid", "push_i32", "push_const", "fclosure", "push_atom_value", "private_symbol", "undefined", "null", "push_this",
  "push_false", "push_true", "object", "special_object", "rest", "drop", "nip", "nip1", "dup", "dup1", "dup2", "dup3",
  "insert2", "insert3", "insert4", "perm3", "perm4", "perm5", "swap", "swap2", "rot3l", "rot3r", "rot4l", "rot5l",
  "call_constructor", "call", "tail_call", "call_method", "tail_call_method", "array_from", "apply", "return",
  "return_undef", "check_ctor_return", "check_ctor", "init_ctor", "check_brand", "add_brand", "return_async", "throw",
  "throw_error", "eval", "apply_eval", "regexp", "get_super", "import", "get_var_undef", "get_var", "put_var",
  "put_var_init", "get_ref_value", "put_ref_value", "get_field", "get_field2", "put_field", "get_private_field",
  "put_private_field", "define_private_field", "get_array_el", "get_array_el2", "get_array_el3", "put_array_el",
  "get_super_value", "put_super_value", "define_field", "set_name", "set_name_computed", "set_proto", "set_home_object",
  "define_array_el", "append", "copy_data_properties", "define_method", "define_method_computed", "define_class",
  "define_class_computed", "get_loc", "put_loc", "set_loc", "get_loc", "put_loc", "set_loc", "get_var_ref",
  "put_var_ref", "set_var_ref", "set_loc_uninitialized", "get_loc_check", "put_loc_check", "set_loc_check",
  "put_loc_check_init", "get_loc_check", "get_var_ref_check", "put_var_ref_check", "put_var_ref_check_init", "close_loc",
  "if_false", "if_true", "goto", "catch", "gosub", "ret", "nip_catch", "to_object", "to_propkey", ...repeat(5, "with"),
  ...repeat(3, "make_local_ref"), "make_var_ref", "for_in_start", "for_of_start", "for_await_of_start", "for_in_next",
  "for_of_next", "for_await_of_next", "iterator_check_object", "iterator_get_value_done", "iterator_close",
  "iterator_next", "iterator_call", ...repeat(4, "yield"), "await", "neg", "plus", "dec", "inc", "post_dec", "post_inc",
  "dec_loc", "inc_loc", "add_loc", "not", "lnot", "typeof", "delete", "delete_var", "mul", "div", "mod", "add", "sub",
  "pow", "shl", "sar", "shr", "lt", "lte", "gt", "gte", "instanceof", "in", "eq", "neq", "strict_eq", "strict_neq",
  "and", "xor", "or", "is_undefined_or_null", "private_in", "push_bigint_i32", "nop",
  ...repeat(11, "push_i32"), "push_const", "fclosure", "push_atom_value", "get_loc", "put_loc", "set_loc",
  ...repeat(4, "get_loc", "put_loc", "set_loc", "get_loc", "put_loc", "set_loc"),
  ...repeat(4, "get_var_ref", "put_var_ref", "set_var_ref"),
  "get_field", "if_false", "if_true", "goto", "goto", ...repeat(4, "call"),
  "is_undefined", "is_null", "typeof_is_undefined", "typeof_is_function",
] as const;

export type Opcode = (typeof OPCODES)[number];

/** The short forms whose operand lies in the opcode: the first of each run, which stands for 0. */
export const SHORT_FORMS = { pushZero: 179, emptyString: 191, firstLocal: 195, length: 231, call: 236 } as const;

/** The formats of operands, as the engine's table numbers them. */
// biome-ignore format: a table
export const FORMAT = {
  none: 0, impliedInt: 1, impliedVariable: 2, impliedArgument: 3, impliedOuter: 4, u8: 5, i8: 6, variable8: 7,
  constant8: 8, label8: 9, u16: 10, i16: 11, label16: 12, count: 13, impliedCount: 14, countAndU16: 15, variable: 16,
  argument: 17, outer: 18, label: 22,
} as const;
