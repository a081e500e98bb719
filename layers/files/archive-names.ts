/** What archivers, file managers and version control leave beside the data. */
const LITTER = /(^|\/)(\._|__MACOSX\/|\.[^/]+\/|(Thumbs\.db|desktop\.ini)$)|(^|\/)$/i;
const DATA = /\.(csv|tsv|tab|jsonl?|ndjson|sql)(\.gz)?$/i;
const PAPER = /^\.|^read_?me|\.(md|pdf|html?)$/i;
/** The whole name must fit, or `licensed_visitors.txt` would pass for a licence. */
const NOTICE =
  /^(licen[cs]es?|copying|changelog)([-_. ](mit|apache|bsd|[al]?gpl|mpl|cc0?|by|nc|sa|nd|odbl|lesser|data|en|txt|rst|rtf|v?\d+))*$/i;

/** A member's path with forward slashes, and without the steps that name no folder. */
export function plainName(name: string): string {
  return name.replaceAll("\\", "/").replace(/(?<=^|\/)\.{0,2}\//g, "");
}

/** Whether a member could be the data. In doubt it could, so that the choice is the user's. */
export function mayBeData(name: string): boolean {
  const last = name.slice(name.lastIndexOf("/") + 1);
  return !LITTER.test(name) && (DATA.test(last) || !(PAPER.test(last) || NOTICE.test(last)));
}
