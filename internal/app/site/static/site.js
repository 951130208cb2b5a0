// Adds the live reading, autosave and keyboard flow to forms that also work without it.
"use strict";

const isBox = (element) => element.name?.startsWith("a.");
const labelOf = (box) => box.name.slice(2);
const boxesOf = (form) => [...form.elements].filter(isBox);

// post returns the site's JSON reply. It throws if the site cannot be reached or may do better later.
async function post(url, fields) {
  const body = new URLSearchParams(fields);
  const reply = await fetch(url, {
    method: "POST", body, headers: { Accept: "application/json" },
    keepalive: body.toString().length < 16000, signal: AbortSignal.timeout?.(10000),
  });
  if (reply.status >= 500 || reply.status === 429) throw new Error(reply.statusText);
  return reply.json();
}

// Shows under each box how its text is read. A box is announced with an "input" or a "reread" event.
function readLive(form) {
  const changed = new Set();
  let timer;
  async function read() {
    const sent = [...changed].map((box) => [box, box.value]);
    changed.clear();
    const fields = sent.map(([box, text]) => [box.name, text]);
    if (form.elements.token) fields.push(["token", form.elements.token.value]);
    const readings = await post(form.dataset.read, fields).catch(() => ({}));
    for (const [box, text] of sent) {
      if (box.value === text) document.getElementById("r." + labelOf(box)).innerHTML = readings[labelOf(box)] ?? "";
    }
  }
  for (const type of ["input", "reread"]) {
    form.addEventListener(type, ({ target }) => {
      if (!isBox(target)) return;
      target.closest(".box").classList.remove("judged");
      changed.add(target);
      clearTimeout(timer);
      timer = setTimeout(read, 200);
    });
  }
}

// Saves each change, and keeps it on the device until the site has acknowledged it. A change is
// stamped with the site's time when it was typed, and the site keeps the greatest stamp.
function autosave(form) {
  const words = form.dataset;
  const status = document.getElementById("status");
  const loaded = { stamp: Number(form.elements.stamp.value), wall: Date.now(), steady: performance.now() };
  const pending = new Map(); // from a box to its { text, stamp }
  let latest = loaded.stamp, timer, flushing, delay = 1000, refused = false;
  let deadline = Number(words.left) || Infinity; // in milliseconds since the page loaded

  // The steady clock stops while a phone sleeps, and the other one can be put back.
  const elapsed = () => Math.round(Math.max(Date.now() - loaded.wall, performance.now() - loaded.steady));
  const show = (tone, text) => { status.className = "status " + tone; status.textContent = text; };
  const key = (box) => words.save + " " + box.name;
  const device = (act) => { try { return act(localStorage); } catch { return null; } }; // it may be full or forbidden
  const kept = (box) => device((s) => JSON.parse(s.getItem(key(box))));
  const put = (box, text) => { box.value = text; box.dispatchEvent(new Event("reread", { bubbles: true })); };
  const schedule = (wait) => { timer ??= setTimeout(flush, wait); };

  async function send() {
    const sent = [...pending];
    const reply = await post(words.save, sent.flatMap(([box, a]) => [[box.name, a.text], ["t." + labelOf(box), a.stamp]]));
    if (reply.error) {
      refused = true;
      deadline = Infinity; // there is nothing left to count down to
      // It is closed, or was handed in from another window. A page that has just loaded waits, lest it loop.
      if (!pending.size && elapsed() > 3000) return location.reload();
      schedule(15000); // the teacher may reopen
      return show("bad", reply.error);
    }
    const news = sent.length || refused || delay > 1000;
    refused = false;
    deadline = reply.left ? elapsed() + reply.left : Infinity;
    let replaced = false;
    for (const [box, answer] of sent) {
      const held = reply.answers[labelOf(box)];
      box.dataset.stamp = held.stamp;
      if (kept(box)?.stamp <= held.stamp) device((s) => s.removeItem(key(box)));
      if (pending.get(box) !== answer) continue; // it has been typed in again meanwhile
      pending.delete(box);
      if (held.stamp > answer.stamp && held.text !== answer.text.trim()) {
        put(box, held.text);
        replaced = true;
      }
    }
    for (const box of boxesOf(form)) { // what another window has saved
      const held = reply.answers[labelOf(box)] ?? { stamp: 0 };
      latest = Math.max(latest, held.stamp);
      if (pending.has(box) || held.stamp <= Number(box.dataset.stamp)) continue;
      box.dataset.stamp = held.stamp;
      put(box, held.text);
    }
    if (pending.size) return send();
    if (news) show(replaced ? "warn" : "good", replaced ? words.replaced : words.saved);
  }

  // flush resolves to whether the site now has everything.
  function flush() {
    clearTimeout(timer);
    timer = undefined;
    return flushing ??= send().then(() => {
      delay = 1000;
      return !refused;
    }, () => {
      show("warn", words.offline);
      schedule(delay * (1 + Math.random() / 2));
      delay = Math.min(2 * delay, 8000);
      return false;
    }).finally(() => { flushing = undefined; });
  }

  function edited(box) {
    latest = Math.max(latest + 1, loaded.stamp + elapsed());
    pending.set(box, { text: box.value, stamp: latest });
    device((s) => s.setItem(key(box), JSON.stringify(pending.get(box))));
    if (refused) return flush();
    if (delay === 1000) show("", words.saving);
    schedule(deadline - elapsed() < 10000 ? 0 : 700);
  }

  form.addEventListener("input", ({ target }) => isBox(target) && edited(target));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if ((await flush() || refused) && event.submitter?.name === "review") location.assign(words.review);
  });
  // With nothing to send, a flush still learns of other windows' answers and of a new closing time.
  addEventListener("online", flush);
  addEventListener("focus", flush);
  setInterval(() => document.hidden || flush(), 30000);
  addEventListener("beforeunload", (event) => {
    if (pending.size && !refused && (delay > 1000 || ![...pending.keys()].every(kept))) event.preventDefault();
  });
  document.addEventListener("visibilitychange", () => (pending.size || !document.hidden) && flush());
  document.getElementById("save").hidden = true;

  for (const box of boxesOf(form)) {
    const answer = kept(box);
    if (box.value !== box.defaultValue) { // it was typed in before this script arrived
      edited(box);
    } else if (answer?.stamp > Number(box.dataset.stamp)) {
      latest = Math.max(latest, answer.stamp);
      pending.set(box, answer);
      put(box, answer.text);
    } else {
      device((s) => s.removeItem(key(box)));
    }
  }
  if (pending.size) flush();

  // The time left.
  const clock = document.getElementById("clock");
  let checked = -Infinity;
  function tick() {
    const seconds = Math.max(0, Math.ceil((deadline - elapsed()) / 1000));
    const two = (n) => String(Math.floor(n)).padStart(2, "0");
    clock.textContent = seconds < 86400 ? `${Math.floor(seconds / 3600)}:${two(seconds / 60 % 60)}:${two(seconds % 60)}` : "";
    clock.classList.toggle("urgent", seconds < 300);
    // Typing on would replace an answer that is in time, and may still be waiting for a connection.
    for (const box of boxesOf(form)) box.readOnly = seconds === 0 || refused;
    if (seconds === 0 && elapsed() - checked > 5000) { // the site decides: it may have granted more time
      checked = elapsed();
      flush();
    }
  }
  tick();
  setInterval(tick, 1000);
}

// A matrix is left when it is blank or has all its rows, which lines or semicolons part.
function isComplete(box) {
  const rows = box.value.split(/[;\n]/).filter((row) => row.trim()).length;
  return rows === 0 || rows >= (Number(box.dataset.rows) || 1) || /\]\s*$|\n$/.test(box.value);
}

// Enter goes to the next box, and after the last one presses the button that belongs to them.
function flow(form) {
  const fast = form.dataset.flow === "fast"; // keying in
  const stops = fast ? [...boxesOf(form), form.elements.next] : boxesOf(form);
  const focus = (field) => { field.focus(); field.select(); };
  form.addEventListener("keydown", (event) => {
    const at = stops.indexOf(event.target);
    const forced = event.ctrlKey || event.metaKey;
    if (fast && event.key === "Escape") return focus(form.elements.next);
    if (at < 0 || event.key !== "Enter" || event.isComposing || event.shiftKey) return;
    if (event.target.localName === "textarea" && !forced && !(fast && isComplete(event.target))) return;
    event.preventDefault();
    const card = event.target.closest(".card");
    const button = card.querySelector("[data-enter]");
    const next = stops[at + 1];
    if (button && (forced || !card.contains(next ?? null))) button.click();
    else if (next) focus(next);
  });
  if (fast) focus(stops[0]);
}

// Printing or marking a class takes a while, so the button shows that it was pressed.
function showWork(form) {
  form.addEventListener("submit", ({ submitter }) => submitter?.formTarget || submitter?.classList.add("working"));
  addEventListener("pageshow", () => form.querySelector(".working")?.classList.remove("working"));
}

for (const form of document.forms) {
  if (form.dataset.read) readLive(form);
  if (form.dataset.save) autosave(form);
  if ("flow" in form.dataset) flow(form);
  if (form.elements.token) showWork(form);
  if ("stay" in form.dataset) history.replaceState(null, "", location.href); // a reload sends no form again
}

// A page that waits for an exam to open reloads then, each at a slightly different moment.
const wait = Number(document.querySelector("[data-reload]")?.dataset.reload);
if (wait < 2 ** 31 - 3000) setTimeout(() => location.reload(), wait + 2000 * Math.random());
