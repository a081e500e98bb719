import script from "../generated/contribute.ts";
import { TERMS } from "./terms.ts";

const STYLE = `
#contributions { margin: 1.5rem 0; padding: 0 1rem; border: 1px solid #8886; border-radius: 0.5rem; }
#contributions :is(input, button) { font: inherit; max-width: 100%; box-sizing: border-box; }
#contributions label { display: block; }
#contributions details { margin: 1rem 0; }
#receipt code { user-select: all; font-size: 1.1rem; display: block; overflow-wrap: anywhere; }`;

/**
 * The public page's offer to contribute. Its forms wait for the script, since a form that the browser
 * submitted by itself would put what the visitor typed into an address.
 */
export const CONTRIBUTION_PANEL = `<section id="contributions"><style>${STYLE}</style>
<h2>Contribute your fingerprint</h2>
<p>Real fingerprints show how much a privacy tool helps. If you press the button, this site stores the values
in the table below, the names that you type, and today's date. It does not store your IP address.
A fingerprint can be unique to your browser, and whoever runs this site can export it as research data.
It expires after ${TERMS.keptDays} days, and you get a code with which to withdraw it sooner.</p>
<form id="contribute" autocomplete="off" hidden><p>
<label for="pet">The privacy tools that you use, separated by commas, if any</label>
<input id="pet" size="36" maxlength="${TERMS.longestPetName}" placeholder="uBlock Origin, Tor Browser">
<button disabled>Contribute my fingerprint</button></p></form>
<p id="contribute-status" role="status">Contributing and withdrawing need scripts.</p>
<p id="receipt" hidden>Copy your withdrawal code now. The site cannot show it to you again: <code></code></p>
<details id="withdrawal" hidden><summary>Withdraw a contribution</summary>
<form id="withdraw" autocomplete="off"><p>
<label for="code">Your withdrawal code</label>
<input id="code" size="40" required spellcheck="false">
<button disabled>Withdraw</button></p></form>
<p id="withdraw-status" role="status"></p></details>
<p id="waiting" role="status" hidden>Waiting for the site to answer…</p>
<script>${script}</script></section>`;
