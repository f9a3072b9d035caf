/** The token of `forall serve`. It is kept in local storage, which unlike a cookie belongs to one port alone. */
const KEY = "forall token";

let inThisPage: string | null = null;

/** Takes the token out of the address bar. The desktop window has none, and needs none. */
export function adoptToken(): void {
  const address = new URL(location.href);
  inThisPage = address.searchParams.get("token");
  if (inThisPage === null) return;
  try {
    localStorage.setItem(KEY, inThisPage);
  } catch {
    // Storage is blocked or full, so a reload needs the token in the address.
    return;
  }
  inThisPage = null;
  address.searchParams.delete("token");
  history.replaceState(history.state, "", address);
}

/** Read at each call: after a restart of the server, the tab that opens its new address revives the others. */
export function authorization(): Record<string, string> {
  try {
    const token = inThisPage ?? localStorage.getItem(KEY);
    return token === null ? {} : { authorization: `Bearer ${token}` };
  } catch {
    return {};
  }
}
