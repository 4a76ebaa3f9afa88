// All that is fetched for what only the full engine can solve: atmospheres, multiplets, clouds, responses and fits.

import { observationBar } from "../fitting/bar";
import { chiSquare } from "../fitting/chi-square";
import { Fitting } from "../fitting/fitting";
import { fitPanel } from "../fitting/panel";
import { residuals } from "../fitting/residuals";
import { laterParameters } from "../model/later-parameters";
import { columns } from "./atmospheres/columns";
import { contributions } from "./atmospheres/contributions";
import { departure } from "./atmospheres/departure";
import { studyError, studyProfile, studyScale, studyTau } from "./atmospheres/study";
import { temperature } from "./atmospheres/temperature";
import { cloudAlignment } from "./clouds/alignment";
import { ambiguities } from "./clouds/ambiguities";
import { cloudSketch } from "./clouds/geometry";
import { levels } from "./levels";
import { crossings } from "./multiplets/crossings";
import { namedLines, omission } from "./multiplets/names";
import { response, responseMap } from "./responses/charts";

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
  cloudAlignment,
  ambiguities,
  cloudSketch,
  laterParameters,
  levels,
  response,
  responseMap,
  Fitting,
  observationBar,
  residuals,
  chiSquare,
  fitPanel,
};
