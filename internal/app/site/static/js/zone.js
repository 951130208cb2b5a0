// Offers the time zones that the browser knows, and proposes the teacher's own in an empty field.

const field = /** @type {HTMLInputElement | null} */ (document.querySelector('input[name="timezone"]'));
if (field?.list) {
  field.list.append(...Intl.supportedValuesOf("timeZone").map((zone) => new Option(zone)));
  // Times that are already filled in are in the site's zone, and must not move.
  const times = /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll('input[type="datetime-local"]'));
  if (!field.value && [...times].every((time) => !time.value)) field.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}

export {};
