const KEY = 'galley-token';

/** A token in the address's fragment is taken out of it at once, so that it stays in no history and no copied link. */
export function currentToken(): string | undefined {
  const linked = new URLSearchParams(location.hash.slice(1)).get('token');
  if (linked) {
    history.replaceState(null, '', location.pathname + location.search);
    keepToken(linked, false);
  }
  return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? undefined;
}

export function keepToken(token: string, onThisDevice: boolean): void {
  (onThisDevice ? localStorage : sessionStorage).setItem(KEY, token);
}

export function forgetToken(): void {
  for (const storage of [sessionStorage, localStorage]) storage.removeItem(KEY);
}
