// Takes a wasm binary apart and puts it together again, for the build.
const HEADER_BYTES = 8;

export const SECTION = { functions: 3, exports: 7, code: 10 } as const;

interface Section {
  readonly id: number;
  readonly content: Uint8Array;
}

export function readNumber(bytes: Uint8Array, start: number): { value: number; end: number } {
  let value = 0;
  for (let at = start; ; at++) {
    value += (bytes[at] & 0x7f) * 128 ** (at - start);
    if (bytes[at] < 0x80) return { value, end: at + 1 };
  }
}

export function numberBytes(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...numberBytes(value >>> 7)];
}

/** The run of bytes whose length stands at `start`. */
function readSized(bytes: Uint8Array, start: number): { content: Uint8Array; end: number } {
  const { value, end } = readNumber(bytes, start);
  return { content: bytes.subarray(end, end + value), end: end + value };
}

export function sized(content: Uint8Array): Uint8Array {
  return joined([numberBytes(content.length), content]);
}

export function joined(parts: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function sectionsOf(wasm: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let at = HEADER_BYTES; at < wasm.length; ) {
    const { content, end } = readSized(wasm, at + 1);
    sections.push({ id: wasm[at], content });
    at = end;
  }
  return sections;
}

/** The code of each function that is not imported, with the declarations of its locals. */
export function bodiesOf(wasm: Uint8Array): Uint8Array[] {
  const code = sectionsOf(wasm).find(({ id }) => id === SECTION.code)?.content ?? Uint8Array.of(0);
  const bodies: Uint8Array[] = [];
  for (let at = readNumber(code, 0).end; at < code.length; ) {
    const { content, end } = readSized(code, at);
    bodies.push(content);
    at = end;
  }
  return bodies;
}

export function withSection(
  wasm: Uint8Array,
  changed: number,
  change: (content: Uint8Array) => Uint8Array,
): Uint8Array {
  const sections = sectionsOf(wasm).flatMap(({ id, content }) => [
    [id],
    sized(id === changed ? change(content) : content),
  ]);
  return joined([wasm.subarray(0, HEADER_BYTES), ...sections]);
}

export function withBodies(wasm: Uint8Array, bodies: readonly Uint8Array[]): Uint8Array {
  return withSection(wasm, SECTION.code, () => joined([numberBytes(bodies.length), ...bodies.map(sized)]));
}

/** Where a body's instructions start, after the declarations of its locals. */
export function codeStart(body: Uint8Array): number {
  let { value: groups, end } = readNumber(body, 0);
  for (; groups > 0; groups--) end = readNumber(body, end).end + 1;
  return end;
}

const [BRANCH_TABLE, CALL, F32_CONST, F64_CONST, EXTENDED] = [0x0e, 0x10, 0x43, 0x44, 0xfc];
/** The numbers that follow each opcode which has any, and each that follows `EXTENDED`. */
const OPERAND_COUNTS = new Map<number, number>([
  ...[0x02, 0x03, 0x04, 0x0c, 0x0d, CALL, 0x20, 0x21, 0x22, 0x23, 0x24, 0x3f, 0x40, 0x41, 0x42].map(
    (op) => [op, 1] as const,
  ),
  ...[0x11, ...Array.from({ length: 23 }, (_, memoryAccess) => 0x28 + memoryAccess)].map((op) => [op, 2] as const),
]);
const EXTENDED_COUNTS: Readonly<Record<number, number>> = { 10: 2, 11: 1 };

function instructionEnd(body: Uint8Array, start: number): number {
  const op = body[start];
  if (op === F32_CONST || op === F64_CONST) return start + (op === F32_CONST ? 5 : 9);
  let count = OPERAND_COUNTS.get(op) ?? 0;
  if (op === BRANCH_TABLE) count = readNumber(body, start + 1).value + 2;
  if (op === EXTENDED) count = 1 + (EXTENDED_COUNTS[body[start + 1]] ?? 0);
  let end = start + 1;
  for (; count > 0; count--) end = readNumber(body, end).end;
  return end;
}

/** A body whose direct calls go to other functions. It knows the instructions that the pinned binary uses. */
export function withCalls(body: Uint8Array, renumber: (index: number) => number): Uint8Array {
  const bytes = [...body.subarray(0, codeStart(body))];
  for (let at = codeStart(body); at < body.length; ) {
    const end = instructionEnd(body, at);
    bytes.push(
      ...(body[at] === CALL
        ? [CALL, ...numberBytes(renumber(readNumber(body, at + 1).value))]
        : body.subarray(at, end)),
    );
    at = end;
  }
  return Uint8Array.from(bytes);
}
