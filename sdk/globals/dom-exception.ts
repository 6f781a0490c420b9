/** The numbers of the names that have one. */
const CODES = new Map([
  ["IndexSizeError", 1],
  ["InvalidCharacterError", 5],
  ["NotFoundError", 8],
  ["NotSupportedError", 9],
  ["InvalidStateError", 11],
  ["SyntaxError", 12],
  ["InvalidAccessError", 15],
  ["SecurityError", 18],
  ["NetworkError", 19],
  ["AbortError", 20],
  ["QuotaExceededError", 22],
  ["TimeoutError", 23],
  ["DataCloneError", 25],
]);

/** What `atob`, `btoa` and `structuredClone` throw. Its `name` says why. */
export class CartDOMException extends Error {
  /** With a `name` such as "AbortError", or else "Error". */
  constructor(message = "", name = "Error") {
    super(message);
    Object.defineProperty(this, "name", { value: String(name), configurable: true });
  }

  /** The web's number for the name, or 0. */
  get code(): number {
    return CODES.get(this.name) ?? 0;
  }
}

Object.defineProperty(CartDOMException, "name", { value: "DOMException" });
Object.defineProperty(CartDOMException.prototype, Symbol.toStringTag, { value: "DOMException", configurable: true });
