/** The objects and the interfaces whose members are listed, besides the window's own. */
const OBJECTS = "navigator screen performance document crypto Intl WebAssembly".split(" ");
const INTERFACES =
  "HTMLCanvasElement CanvasRenderingContext2D OffscreenCanvas WebGLRenderingContext AudioContext BaseAudioContext AudioBuffer AnalyserNode MediaDevices HTMLMediaElement Element Range Date".split(
    " ",
  );
/** These come and go as a page runs. */
const PASSING = /^(event|\d+|document\.(currentScript|activeElement))$/;

/** The names of the APIs that this page has: those whose value is a function or an object. */
export function listApis(): string[] {
  const valueIn = (owner: unknown, name: string): unknown => {
    try {
      return Reflect.get(Object(owner), name);
    } catch {
      return undefined;
    }
  };
  const isApi = (value: unknown): boolean => Object(value) === value;
  const namesIn = (owner: unknown): string[] => {
    const names = new Set(Object.getOwnPropertyNames(Object(owner)));
    for (const name in Object(owner)) names.add(name);
    return [...names].filter((name) => isApi(valueIn(owner, name)));
  };
  return [
    ...namesIn(window),
    ...OBJECTS.flatMap((name) => namesIn(valueIn(window, name)).map((member) => `${name}.${member}`)),
    ...INTERFACES.flatMap((name) =>
      Object.entries(Object.getOwnPropertyDescriptors(Object(valueIn(valueIn(window, name), "prototype"))))
        // A PET may put a getter in a method's place, which says nothing until it has an object.
        .filter(([, { value, get }]) => isApi(value ?? get))
        .map(([member]) => `${name}.prototype.${member}`),
    ),
  ].filter((name) => !PASSING.test(name));
}
