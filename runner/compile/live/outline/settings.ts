import type { AnyNode } from "acorn";
import { NAMING_KEYS } from "../../../../sdk/protocol/row-alignment.ts";
import { contains } from "../../syntax/span.ts";
import { isFunction } from "../../syntax/tree.ts";
import { type Path, spanOf } from "./survey.ts";
import type { Setting } from "./types.ts";

function textIn(node: AnyNode | undefined): string | undefined {
  const value = node?.type === "Property" ? node.value : node;
  return value?.type === "Literal" && typeof value.value === "string" ? value.value : undefined;
}

function piecesOf(row: AnyNode): readonly (AnyNode | null)[] {
  if (row.type === "ObjectExpression") return row.properties;
  if (row.type === "ArrayExpression") return row.elements;
  return row.type === "CallExpression" || row.type === "NewExpression" ? row.arguments : [];
}

/** A text that other rows of the list have in the same field names none of them. */
function namingPiece(row: AnyNode, list: AnyNode | undefined): AnyNode | undefined {
  const keyOf = (piece: AnyNode, at: number): string =>
    piece.type === "Property" && piece.key.type === "Identifier" ? piece.key.name : String(at);
  const keyed = (each: AnyNode | null): Map<string, AnyNode> =>
    new Map(
      (each ? piecesOf(each) : []).flatMap((piece, at) =>
        piece && textIn(piece) !== undefined ? [[keyOf(piece, at), piece]] : [],
      ),
    );
  const [own, others] = [
    keyed(row),
    (list ? piecesOf(list) : [])
      .filter((each) => each !== row)
      .slice(0, 100)
      .map(keyed),
  ];
  const key = [...NAMING_KEYS, ...own.keys()].find(
    (each) => own.has(each) && others.filter((other) => textIn(other.get(each)) === textIn(own.get(each))).length < 2,
  );
  return key === undefined ? undefined : own.get(key);
}

/** The row of a list that the last node of a path is part of, or else the call that it is passed to. */
export function settingOf(path: Path): Setting | undefined {
  const node = path[path.length - 1];
  const from = path.slice(0, -1).findLastIndex(isFunction) + 1;
  const rowAt = path.findLastIndex(
    (step, at) => at > from && step !== node && path[at - 1].type === "ArrayExpression" && piecesOf(step).length > 0,
  );
  const around = rowAt >= 0 ? path[rowAt] : path.slice(from, -1).findLast((step) => step.type === "CallExpression");
  if (!around) return path.at(-2)?.type === "ArrayExpression" ? { isRow: true, neighbours: [] } : undefined;
  const naming = namingPiece(around, rowAt >= 0 ? path[rowAt - 1] : undefined);
  const neighbours = piecesOf(around).flatMap((piece) =>
    piece && piece !== naming && !contains(piece, node) ? spanOf(piece) : [],
  );
  return { isRow: rowAt >= 0, name: textIn(naming), neighbours };
}
