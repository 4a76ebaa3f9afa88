// All that is fetched on demand: the pictures, and the panels of atmospheres, multiplets, clouds, responses and fits.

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
import { atomPanel } from "./atom";
import { cloudAlignment } from "./clouds/alignment";
import { ambiguities } from "./clouds/ambiguities";
import { cloudSketch } from "./clouds/geometry";
import { discPanel } from "./disc";
import { DISC_CONTROLS } from "./disc/controls";
import { levels } from "./levels";
import { crossings } from "./multiplets/crossings";
import { namedLines, omission } from "./multiplets/names";
import { response, responseMap } from "./responses/charts";
import { limbPanel, regionPanel } from "./spectrograph";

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
  laterParameters: { ...laterParameters, Panels: DISC_CONTROLS },
  pictures: { disc: discPanel, limb: limbPanel, region: regionPanel, atom: atomPanel },
  levels,
  response,
  responseMap,
  Fitting,
  observationBar,
  residuals,
  chiSquare,
  fitPanel,
};
