const KEY = "maskmeter-withdrawal-code";

/** 128 random bits, in groups that a person can copy. */
export function drawCode(): string {
  const groups = crypto.getRandomValues(new Uint16Array(8));
  return Array.from(groups, (group) => group.toString(16).padStart(4, "0")).join("-");
}

/** Has this tab keep the code through a reload, or forget it. Unlike a cookie, it is never sent along with a request. */
export function keepCode(code: string | undefined): void {
  try {
    if (code) sessionStorage.setItem(KEY, code);
    else sessionStorage.removeItem(KEY);
  } catch {
    // A browser that blocks cookies blocks this storage too, but not the tab's history.
    history.replaceState(code ? { [KEY]: code } : null, "");
  }
}

export function keptCode(): string | undefined {
  const inHistory: string | undefined = history.state?.[KEY];
  try {
    return sessionStorage.getItem(KEY) ?? inHistory;
  } catch {
    return inHistory;
  }
}
