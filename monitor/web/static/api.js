// Requests to the monitor. A failure throws an Error whose message is fit to show.

import { inUnits } from "./units.js";
import { _ } from "./words.js";

const PIN_DIGITS = 6;
const $ = (id) => document.getElementById(id);

export const get = (path, timeoutMs = 30000) => send(path, {}, timeoutMs);

/** Asks for the crew's PIN or the owner's, if the route wants it. If that is cancelled, error.cancelled is true. */
export async function post(path, body = {}, mayAsk = true, timeoutMs = 8000) {
  try {
    return await change(path, body, timeoutMs);
  } catch (error) {
    if (error.status !== 401 || !mayAsk) throw error;
    await signIn(error.needsOwner);
  }
  return change(path, body, timeoutMs);
}

/** Sends a file as the body of a route marked `takes_upload`. onProgress is given the fraction sent. */
export async function upload(path, file, onProgress = () => {}) {
  // A browser may hide a refusal that comes while it is still sending, so the PIN and the size go first.
  await post("/api/v1/uploads/check", { path: path.split("?")[0], bytes: file.size });
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", path);
    request.responseType = "json";
    for (const [name, value] of Object.entries(headers("application/octet-stream"))) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = ({ target: { status, response } }) => {
      if (!response) reject(noAnswer());
      else if (status === 200) resolve(response);
      else reject(Object.assign(new Error(inUnits(response.error)), { status, answer: response }));
    };
    request.send(file);
  });
}

export const signIn = (asOwner = false) => (signingIn ??= askForPin(asOwner).finally(() => (signingIn = null)));
export const forgetOwner = () => post("/api/v1/session/crew-only").then(() => (typedPin = null));
export const checkSignedIn = () => get("/api/v1/session").then((answer) => (signedIn ||= answer.signed_in), () => {});

export let signedIn = false;
let signingIn = null;
let typedPin = null; // kept only for a browser that refuses cookies, and only until the page is left

const noAnswer = () => new Error(_("No answer from the monitor. Check the Wi-Fi"));
const headers = (type) => ({ "Content-Type": type, ...(typedPin && { "X-Heelwatch-PIN": typedPin }) });

function change(path, body, timeoutMs = 8000) {
  return send(path, { method: "POST", headers: headers("application/json"), body: JSON.stringify(body) }, timeoutMs).then(
    (answer) => {
      signedIn = true;
      return answer;
    },
    (error) => {
      if (error.status === 401 || error.status === 429) [typedPin, signedIn] = [null, signedIn && error.needsOwner];
      throw error;
    },
  );
}

async function send(path, options, timeoutMs) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  let response, answer;
  try {
    response = await fetch(path, { ...options, cache: "no-store", signal: abort.signal });
    answer = await response.json();
  } catch {
    throw noAnswer();
  } finally {
    clearTimeout(timer);
  }
  if (response.ok) return answer;
  const needsOwner = /realm="?owner/.test(response.headers.get("WWW-Authenticate"));
  throw Object.assign(new Error(_(inUnits(answer.error))), { status: response.status, answer, needsOwner });
}

function askForPin(asOwner) {
  const [sheet, field, message] = [$("pin-sheet"), $("pin"), $("pin-message")];
  field.value = "";
  // The owner's pages are in English.
  $("pin-title").firstElementChild.textContent = asOwner ? "Owner's PIN" : _("Crew's PIN");
  message.textContent = asOwner ? "This phone will remember it for an hour." : _("This phone will remember it.");
  message.className = "muted";
  sheet.showModal();
  return new Promise((resolve, reject) => {
    field.oninput = async () => {
      if (field.value.length < PIN_DIGITS) return;
      typedPin = field.value;
      field.value = "";
      try {
        await change(asOwner ? "/api/v1/session/owner" : "/api/v1/session", {});
        if ((await get("/api/v1/session")).signed_in) typedPin = null;
        resolve();
        sheet.close();
      } catch (error) {
        typedPin = null;
        message.textContent = error.message.replace("Wrong PIN", _("Wrong PIN"));
        message.className = "error";
      }
    };
    sheet.onclick = ({ target }) => {
      const key = target.dataset.key;
      if (key === "cancel") sheet.close();
      else if (key === "delete") field.value = field.value.slice(0, -1);
      else if (key) {
        field.value += key;
        field.oninput();
      }
    };
    sheet.onsubmit = (event) => event.preventDefault();
    sheet.onclose = () => reject(Object.assign(new Error(_("Not done: it needs the PIN")), { cancelled: true }));
  });
}
