// The npm package's entry for a script tag. A CDN may serve it at the package's bare address, as in
// /npm/stokeslab@0.1.0, from where a relative import would lead out of the package.

const root = import.meta.url.replace(/[?#].*/, "").replace(/\/([^/]*\.js)?$/, "");

export const { solve, EngineError, ProblemError } = await import(`${root}/www/dist/stokeslab.js`);
