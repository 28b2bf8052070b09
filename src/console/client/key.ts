import { Signal } from "./signal.ts";

const STORED_AS = "cascata.key";

interface Access {
  key?: string;
  /** The server turned away this key, or the lack of one. */
  refused: boolean;
}

export const access = new Signal<Access>({
  key: sessionStorage.getItem(STORED_AS) ?? localStorage.getItem(STORED_AS) ?? undefined,
  refused: false,
});

export function authorization(): Record<string, string> {
  const { key } = access.get();
  return key ? { authorization: `Bearer ${key}` } : {};
}

function eraseStoredKey(): void {
  for (const storage of [sessionStorage, localStorage]) storage.removeItem(STORED_AS);
}

export function signIn(key: string, remember: boolean): void {
  eraseStoredKey();
  (remember ? localStorage : sessionStorage).setItem(STORED_AS, key);
  access.set({ key, refused: false });
}

export function signOut(): void {
  eraseStoredKey();
  access.set({ refused: true });
}

export function noteRefusal(): void {
  eraseStoredKey();
  access.set({ ...access.get(), refused: true });
}
