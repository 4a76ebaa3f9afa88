// The loop that times solves. It runs in the page for the wasm, and in Node for the native builds.

/**
 * Each crew is a list of solvers that all solve at once. The crews take turns on each problem, and the order turns
 * about, so that a slow spell of the machine falls on them alike. They solve each of the job's `problems` once; or with
 * `atLeast`, they go round the problems until they have had that many `turns` and `seconds`.
 *
 * Gives each crew's last answer, with the `seconds` of every turn but the first, which compiles the code.
 */
export async function takeTurns(crews, { problems, atLeast = { turns: problems.length, seconds: 0 }, ...options }) {
  const order = Object.entries(crews);
  const answers = {};
  const end = performance.now() + 1000 * atLeast.seconds;
  for (let turn = 0; turn < atLeast.turns || performance.now() < end; turn++) {
    const job = { ...options, problem: problems[turn % problems.length] };
    for (const [name, crew] of turn % 2 ? order.toReversed() : order) {
      const all = await Promise.all(crew.map((solve) => solve(job)));
      const mean = all.reduce((sum, { seconds }) => sum + seconds, 0) / all.length;
      answers[name] = { ...all[0], seconds: turn ? [...answers[name].seconds, mean] : [] };
    }
  }
  return answers;
}

/** The same crews, with each member replaced by what `hire` makes of it. */
export function hired(crews, hire) {
  return Object.fromEntries(Object.entries(crews).map(([name, crew]) => [name, crew.map(hire)]));
}
