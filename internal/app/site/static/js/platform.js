// Serves the pages that a learning platform shows in a frame.

/** @param {string} id */
const formOf = (id) => /** @type {HTMLFormElement | null} */ (document.getElementById(id));

// A platform waits for this message before it closes the frame of a registration.
document.getElementById("registered")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});

// A teacher's choice must reach the platform from the frame that asked for it. A window that was
// opened from that frame, for lack of cookies, hands the choice back to it.
const relay = formOf("relay");
if (relay) {
  addEventListener("message", ({ origin, data }) => {
    if (origin !== location.origin || !data?.token) return;
    relay.action = data.action;
    relay.JWT.value = data.token;
    relay.submit();
  });
}

function openedByRelay() {
  try {
    return Boolean(window.opener?.document.getElementById("relay"));
  } catch {
    return false; // the opener is a page of the platform's
  }
}

const picked = formOf("picked");
if (picked && openedByRelay()) {
  window.opener.postMessage({ action: picked.action, token: picked.JWT.value }, location.origin);
  window.close();
} else {
  picked?.submit();
}

// A new window would not have the frame's cookies, so links stay in the frame.
if (!relay && window !== window.top) {
  for (const link of document.querySelectorAll("[target=_blank], [formtarget=_blank]")) {
    link.removeAttribute("target");
    link.removeAttribute("formtarget");
  }
}
