// JavaScript, because the pool's processes import it with no loader.

export const pidTask = {
  module: import.meta.url,
  doing: "naming itself",
  work: () => process.pid,
};

export const endlessTask = {
  module: import.meta.url,
  doing: "blocking",
  work: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
};

export const greedyTask = {
  module: import.meta.url,
  doing: "reading the file",
  readsUpload: true,
  work({ inBuffers }) {
    const kept = [];
    while (kept.length < 128) kept.push(inBuffers ? Buffer.alloc(2 ** 23, 1) : Array(2 ** 20).fill(0.5));
    return endlessTask.work();
  },
};

export const echoTask = {
  module: import.meta.url,
  doing: "echoing",
  verbatim: true,
  work: (input) => input,
};
