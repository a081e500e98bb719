// What the survey cannot guess by walking a browser's objects, from the web's specifications as W3C's webref lists them.
import css from "@webref/css";
import elements from "@webref/elements";
import idl from "@webref/idl";

/** Methods that are named like this only tell something. */
const TELLS = /^(get|is|has|can[A-Z]|enumerate|estimate|persisted|supported|resolved|to[A-Z]|java)/;
/** But for these, which prompt, connect, lock, create or draw at random. */
const ACTS =
  /^(get|get(User|Display|Viewport|AllScreens)Media|getScreenDetails|getInstalledRelatedApps|getReader|getWriter|getDirectory|getAvailability|get(Available)?Devices|getPorts|getClientCapabilities|getInterestGroupAdAuctionData|getManaged\w+|getEntries|isUserVerifying\w+|hasStorageAccess|hasUnpartitionedCookieAccess|toJSON)$/;
/** These constructors start a device, a thread or a key pair. The survey has recipes for those that it needs. */
const STARTS = /Sensor|meter$|Gyroscope|Speech|^RTC|^AudioContext$|Detector|Reader$|^PerformanceObserver$/;

export async function specNames() {
  const definitions = Object.values(await idl.parseAll()).flat();
  const members = definitions.flatMap(({ name, members = [] }) => members.map((member) => [name, member]));
  const needsNothing = (member) => member.arguments.every(({ optional, variadic }) => optional || variadic);
  const { atrules, types } = await css.listAll();
  const features = atrules.find(({ name }) => name === "@media").descriptors;
  const keywordsOf = (...names) =>
    types.filter(({ name }) => names.includes(name)).flatMap(({ syntax }) => keywordsIn(syntax));
  return {
    methods: distinct(
      members
        .filter(
          ([, one]) => one.type === "operation" && one.idlType?.idlType !== "undefined" && needsNothing(one),
        )
        .map(([, { name }]) => name)
        .filter((name) => TELLS.test(name) && !ACTS.test(name)),
    ),
    constructors: distinct(
      members
        .filter(([name, one]) => one.type === "constructor" && needsNothing(one) && !/^HTML/.test(name))
        .map(([name]) => name)
        .filter((name) => !STARTS.test(name)),
    ),
    elements: distinct((await elements.listAll()).html.elements.map(({ name }) => name)),
    mediaQueries: features.flatMap(({ name, type, syntax }) => [
      `(${name})`,
      ...(type === "discrete" ? keywordsIn(syntax).map((value) => `(${name}: ${value})`) : []),
    ]),
    mediaRanges: features.filter(({ type }) => type === "range").map(({ name, syntax }) => [name, syntax]),
    colors: keywordsOf("system-color", "deprecated-color"),
    fonts: keywordsOf("system-font-family-name"),
    families: keywordsOf("generic-font-complete", "generic-font-incomplete"),
  };
}

function keywordsIn(syntax) {
  return syntax.split(/\s*\|\s*/).filter((word) => /^[\w-]+$/.test(word));
}

function distinct(names) {
  return [...new Set(names)].sort();
}
