/** Matches the path of a site's file that is named after its content, and so never changes. */
export const HASHED = /^(assets|engine)\/[\w-]+-[\w-]{8}\.\w+$/;
