// All that is fetched for the panels of atmospheres.

export { columns } from "./columns";
export { contributions } from "./contributions";
export { departure } from "./departure";
export { studyError, studyProfile, studyScale, studyTau } from "./study";
export { temperature } from "./temperature";
