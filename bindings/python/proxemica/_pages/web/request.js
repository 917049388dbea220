// Requests to the local server.
"use strict";

let pendingRequests = 0;

/** Counts as pending, in the body's data, until `work` has ended. */
async function whilePending(work) {
  document.body.dataset.pending = ++pendingRequests;
  try {
    return await work();
  } finally {
    document.body.dataset.pending = --pendingRequests;
  }
}

function reach(path, asked) {
  return fetch(path, asked).catch(() => {
    throw new Error("The server does not answer. Is the proxemica command still running?");
  });
}

async function post(path, body = {}) {
  const asked = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await reach(path, asked);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Runs jobs one at a time, so that their answers keep their order. */
class Queue {
  constructor(onError) {
    Object.assign(this, { onError, last: Promise.resolve() });
  }

  add(job) {
    const before = this.last;
    return (this.last = whilePending(() => before.then(job).catch(this.onError)));
  }
}
