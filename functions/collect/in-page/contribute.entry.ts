import { CONTRIBUTE_PATH, PLAIN_CODE, plainCode, WITHDRAW_PATH } from "../contributions/terms.ts";
import { ask } from "./contribution/ask.ts";
import { drawCode, keepCode, keptCode } from "./contribution/code.ts";
import { describeRefusal } from "./contribution/refusals.ts";
import type { Values } from "./read.ts";

const PERHAPS_STORED =
  "Your fingerprint may have been stored, so keep the code below. Trying again will not store it twice.";

const kept = keptCode();
// Every try sends the same code, and the collector holds one contribution for a code.
const code = kept ?? drawCode();

const state = {
  fingerprint: undefined as Values | undefined,
  /** From the first try until a withdrawal. A refusal does not end it, since a browser may send a request twice. */
  wasSent: kept !== undefined,
  isConfirmed: false,
  /** A try got no answer. It may be stored, or may yet arrive, even after a withdrawal. */
  hasLostTry: kept !== undefined,
  /** One request at a time, or a withdrawal could overtake the contribution that it is meant for. */
  isBusy: false,
};

// Without a secure context, a page cannot hash a request's body as CloudFront demands.
if (isSecureContext) start();
else say("contribute", "Contributing and withdrawing need a secure connection. Open this page with https.");

function start(): void {
  say("contribute", kept ? `Your last try in this tab got no answer. ${PERHAPS_STORED}` : "");
  find("#withdrawal").hidden = false;
  onSubmit("contribute", contribute);
  onSubmit("withdraw", withdraw);
  find("#code").addEventListener("input", () => state.isBusy || say("withdraw", ""));
  document.addEventListener("fingerprint", (event) => {
    state.fingerprint = (event as CustomEvent<Values>).detail;
    render();
  });
  render();
}

async function contribute(): Promise<string> {
  const values = state.fingerprint;
  const userAgent = values?.["header.userAgent"];
  if (typeof userAgent !== "string" || userAgent === "") {
    return "Your browser sends no User-Agent header. A fingerprint without one cannot be used, so nothing was sent.";
  }
  // The visitor holds the code before the request leaves, whatever then becomes of it.
  state.wasSent = true;
  keepCode(code);
  render();
  say("withdraw", "");
  const answer = await ask(CONTRIBUTE_PATH, { code, pet: find<HTMLInputElement>("#pet").value, values });
  if ("why" in answer) {
    state.hasLostTry = true;
    return `${answer.why} ${PERHAPS_STORED}`;
  }
  state.isConfirmed = answer.status === 201;
  if (state.isConfirmed || !state.hasLostTry) keepCode(undefined);
  if (state.isConfirmed) return answer.text;
  const earlier = state.hasLostTry ? " An earlier try may have been stored, so keep the code below." : "";
  return `This try was not stored. ${describeRefusal(answer)}${earlier}`;
}

async function withdraw(): Promise<string> {
  const typed = plainCode(find<HTMLInputElement>("#code").value);
  if (!PLAIN_CODE.test(typed)) {
    return "That is not a withdrawal code. A code has eight groups of four characters, from 0 to 9 and a to f.";
  }
  const isOwn = typed === plainCode(code);
  const answer = await ask(WITHDRAW_PATH, { code: typed });
  if ("why" in answer) {
    if (isOwn) dropConfirmation();
    return `${answer.why} The fingerprint may still be stored, so keep the code and try again.`;
  }
  if (answer.status !== 200 && answer.status !== 404) {
    return "The site turned the request down, and deleted nothing. Keep the code, and try again later.";
  }
  if (!isOwn) {
    const text =
      answer.status === 200 && state.wasSent ? "The fingerprint under that code is deleted." : answer.text;
    return state.wasSent
      ? `${text} What you sent from this page has another code, which is shown above.`
      : text;
  }
  dropConfirmation();
  keepCode(undefined);
  state.wasSent = state.hasLostTry;
  if (!state.hasLostTry) return answer.text;
  return `${answer.text} A try that got no answer could still arrive, so keep the code. To be sure, use it again a few minutes after that try.`;
}

/** What the page last said of the contribution no longer holds. */
function dropConfirmation(): void {
  state.isConfirmed = false;
  say("contribute", "");
}

function onSubmit(form: "contribute" | "withdraw", act: () => Promise<string>): void {
  find(`#${form}`).addEventListener("submit", async (event) => {
    event.preventDefault();
    if (state.isBusy) return;
    state.isBusy = true;
    render();
    say(form, "");
    say(form, await act());
    state.isBusy = false;
    render();
  });
}

function render(): void {
  find("#contribute").hidden = state.isConfirmed;
  find<HTMLButtonElement>("#contribute button").disabled = state.isBusy || !state.fingerprint;
  find<HTMLButtonElement>("#withdraw button").disabled = state.isBusy;
  find("#waiting").hidden = !state.isBusy;
  find("#receipt").hidden = !state.wasSent;
  find("#receipt code").textContent = state.wasSent ? code : "";
}

function say(form: "contribute" | "withdraw", text: string): void {
  find(`#${form}-status`).textContent = text;
}

function find<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}
