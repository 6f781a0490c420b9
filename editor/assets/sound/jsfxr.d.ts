// jsfxr ships no types. This is the little of it that we use.
declare module "jsfxr" {
  export type Preset =
    | "pickupCoin"
    | "laserShoot"
    | "explosion"
    | "powerUp"
    | "hitHurt"
    | "jump"
    | "blipSelect"
    | "click"
    | "synth"
    | "random";

  export type Settings = Readonly<Record<string, number>>;

  /** Its fields are the settings. Each method changes them at random, and returns the same object. */
  type Params = Record<Preset | "mutate", () => Settings> & { fromJSON(settings: Settings): Params };

  export const jsfxr: {
    readonly Params: new () => Params & Settings;
    readonly parameters: { readonly signed: readonly string[] };
    /** Mono samples, as the bytes of a WAV file's data. */
    readonly sfxr: { toBuffer(settings: Settings): number[] };
  };
}
