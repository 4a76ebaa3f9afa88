// The loop that times solves. It runs in the page for the wasm, and in Node for the native builds.

/** The peer takes a turn before each of this many stretches of the problems, and one after the last. */
const STRETCHES = 3;

/**
 * Each crew is a list of solvers that all solve at once. The crews take turns on each problem, and the order turns
 * about, so that a slow spell of the machine falls on them alike. They solve each of the job's `problems` once; or with
 * `atLeast`, they go round the problems until they have had that many `turns` and `seconds`.
 *
 * Gives each crew's last answer, with the `seconds` of every turn but the first, which compiles the code. With a `peer`,
 * `shares` has the same over the mean of the peer's turns before and after.
 */
export async function takeTurns(crews, job, peer) {
  const { problems, atLeast = { turns: problems.length, seconds: 0 }, ...options } = job;
  const order = Object.entries(crews);
  const [answers, peers] = [{}, []];
  const end = performance.now() + 1000 * atLeast.seconds;
  const stretchOf = (timed) => Math.floor((STRETCHES * timed) / Math.max(atLeast.turns - 1, STRETCHES));
  for (let turn = 0; turn < atLeast.turns || performance.now() < end; turn++) {
    if (peer && stretchOf(turn - 1) === peers.length) peers.push(await peer());
    const job = { ...options, problem: problems[turn % problems.length] };
    for (const [name, crew] of turn % 2 ? order.toReversed() : order) {
      const all = await Promise.all(crew.map((solve) => solve(job)));
      const mean = all.reduce((sum, { seconds }) => sum + seconds, 0) / all.length;
      answers[name] = { ...all[0], seconds: turn ? [...answers[name].seconds, mean] : [] };
    }
  }
  if (peer) {
    peers.push(await peer());
    const share = (seconds, timed) => (2 * seconds) / (peers[stretchOf(timed)] + peers[stretchOf(timed) + 1]);
    for (const answer of Object.values(answers)) answer.shares = answer.seconds.map(share);
  }
  return answers;
}

/** The same crews, with each member replaced by what `hire` makes of it. */
export function hired(crews, hire) {
  return Object.fromEntries(Object.entries(crews).map(([name, crew]) => [name, crew.map(hire)]));
}
