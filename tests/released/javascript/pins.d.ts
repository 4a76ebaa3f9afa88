// Never edited: see program.ts. Each function takes `true` only while the type `Now` is what was `Released`.

/** Identity, which unlike assignability tells `any`, `readonly` and an optional key from their likes. */
type Identical<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Fits<A, B> = 0 extends 1 & A ? false : [A] extends [B] ? true : false;
type Shared<Now, Released> = { [Key in keyof Now as Key extends keyof Released ? Key : never]: Now[Key] };

export function same<Now, Released>(proof: Identical<Now, Released>): void;

/** Each fits where the other does. */
export function alike<Now, Released>(proof: Fits<Now, Released> & Fits<Released, Now>): void;

/** Each key has its type and is as optional as it was. */
export function keys<Now, Released>(proof: Identical<Shared<Now, Released>, Released>): void;

/** The same, and any new key is optional, and the type fits a record, as an `interface` would not. */
export function data<Now, Released>(
  proof: Identical<Shared<Now, Released>, Released> & Fits<Released, Now> & Fits<Now, Record<string, unknown>>,
): void;
