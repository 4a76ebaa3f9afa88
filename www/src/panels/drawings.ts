// All that is fetched for atmospheres and multiplets.

import { columns } from "./atmospheres/columns";
import { contributions } from "./atmospheres/contributions";
import { departure } from "./atmospheres/departure";
import { studyError, studyProfile, studyScale, studyTau } from "./atmospheres/study";
import { temperature } from "./atmospheres/temperature";
import { crossings } from "./multiplets/crossings";
import { namedLines, omission } from "./multiplets/names";

export const drawings = {
  columns,
  contributions,
  departure,
  studyError,
  studyProfile,
  studyScale,
  studyTau,
  temperature,
  crossings,
  namedLines,
  omission,
};
