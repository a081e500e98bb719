/**
 * A script that gives an extension's background a `proxy` API which accepts every call and does nothing, so that
 * code which counts on the API does not throw. It has the members of both browsers, and answers by callback or promise.
 */
export const PROXY_STAND_IN = `{
  const event = () => {
    const listeners = new Set();
    return {
      addListener: (listener) => void listeners.add(listener),
      removeListener: (listener) => void listeners.delete(listener),
      hasListener: (listener) => listeners.has(listener),
    };
  };
  const method = (act) => (details, callback) => {
    const result = Promise.resolve(act(details));
    return callback ? void result.then(callback) : result;
  };
  const unset = { value: { mode: "system", proxyType: "system" }, levelOfControl: "controllable_by_this_extension" };
  let setting = unset;
  const change = (next) => {
    setting = next;
    return true;
  };
  const proxy = {
    settings: {
      get: method(() => setting),
      set: method(({ value }) => change({ value, levelOfControl: "controlled_by_this_extension" })),
      clear: method(() => change(unset)),
      onChange: event(),
    },
    onRequest: event(),
    onError: event(),
    onProxyError: event(),
  };
  for (const api of [globalThis.browser, globalThis.chrome]) if (api) api.proxy = proxy;
}
`;
