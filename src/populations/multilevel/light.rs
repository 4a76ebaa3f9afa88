//! The formal solution at every wavenumber, and the radiative rates that it gives.

use super::equations::{Continuum, Equations};
use super::state::State;
use crate::medium::constants::planck_scale;
use crate::numeric::{Flat, Lanes, parallel, splat};
use crate::transfer::Monotone;
use ndarray::{Array2, Array3, s};

/// The radiative rates of one transition at one depth, for each atom in the level that it leaves.
#[derive(Clone, Copy, Default)]
pub struct Rate {
    pub up: f64,
    pub down: f64,
    /// The part of `down` whose photons are absorbed again at the same depth, and in the same transition.
    pub trapped: f64,
}

/// At each depth: the mean intensity, and its response Ψ* to the emissivity at the same depth.
#[derive(Clone, Default)]
pub struct Field {
    pub mean: Vec<Lanes>,
    pub local: Vec<Lanes>,
}

impl Field {
    fn clear(&mut self, nodes: usize) {
        for values in [&mut self.mean, &mut self.local] {
            values.clear();
            values.resize(nodes, Lanes::ZERO);
        }
    }
}

/// The light in one block of wavenumbers.
#[derive(Clone, Default)]
pub struct Block {
    pub whole: Field,
    /// Each view's part of that, if they differ here.
    views: Vec<Field>,
    /// How much the scattered light has changed the emissivity, relative to itself.
    pub change: f64,
}

impl Block {
    pub fn view(&self, view: usize) -> &Field {
        self.views.get(view).unwrap_or(&self.whole)
    }
}

/// How strongly each transition absorbs and emits, for one state.
pub struct Sources<'a> {
    equations: &'a Equations,
    /// By `[node, level]`, per cm³.
    pub populations: Array2<f64>,
    /// For each line and node: the opacity over φ, and the emissivity over ψ.
    lines: Vec<Vec<(f64, f64)>>,
    /// For each line in partial redistribution, ψ.
    emitted: Vec<Option<Array3<Lanes>>>,
    /// For each continuum and node: the lower population, and what LTE would make it beside the actual ions.
    continua: Vec<Vec<(f64, f64)>>,
}

#[derive(Default)]
struct Room {
    solver: Monotone,
    /// The opacity and the emissivity: of what does not depend on the ray, and of everything.
    isotropic: [Vec<Lanes>; 2],
    total: [Vec<Lanes>; 2],
}

impl<'a> Sources<'a> {
    pub fn new(equations: &'a Equations, state: &State) -> Self {
        let nodes = 0..equations.nodes();
        let populations = Array2::from_shape_fn(state.shares.dim(), |at| state.shares[at] * equations.atoms[at.0]);
        let lines = equations.lines.iter().map(|line| {
            let at = |node: usize| {
                let (levels, strength) = (populations.row(node).flat(), line.strength());
                let absorbing = line.absorbing(levels, equations.gas[node].temperature);
                (strength * absorbing, strength * line.planck_scale * levels[line.upper])
            };
            nodes.clone().map(at).collect()
        });
        let continua = equations.continua.iter().map(|&Continuum { lower, upper, .. }| {
            let ratio = |node: usize| equations.lte[node].ratio(lower, upper, state.electrons[node]);
            nodes.clone().map(|node| (populations[[node, lower]], populations[[node, upper]] / ratio(node))).collect()
        });
        let emitted = parallel::map(equations.lines.len(), 5000, |line| {
            let profile = &equations.profiles[line];
            Some(profile.emitted(profile.coherent.as_ref()?, state.ratios[line].as_ref()?))
        });
        Self { equations, lines: lines.collect(), continua: continua.collect(), emitted, populations }
    }

    /// φ and ψ at each node.
    fn shapes(&self, line: usize, view: usize, block: usize) -> [&[Lanes]; 2] {
        let profile = &self.equations.profiles[line];
        let shapes = [&profile.seen, self.emitted[line].as_ref().unwrap_or(&profile.seen)];
        shapes.map(|shape| shape.slice(s![view, block - profile.blocks.start, ..]).flat())
    }

    /// Solves for the light in every block, and brings the light that is `scattered` closer to it.
    pub fn shine(&self, scattered: &mut Array2<Lanes>, light: &mut [Block]) {
        let rows: Vec<&mut [Lanes]> = scattered.outer_iter_mut().map(Flat::flat).collect();
        let items = rows.into_iter().zip(light).enumerate();
        parallel::for_each_with(items, 500 * self.equations.nodes(), |room, (block, (scattered, light))| {
            self.fill_isotropic(block, scattered, room);
            self.transfer(block, room, light);
            let (Field { mean, local }, mut change) = (&light.whole, Lanes::ZERO);
            for (node, background) in self.equations.background.row(block).flat().iter().enumerate() {
                let (sigma, lag) = (background.continuum.scattering, mean[node] - scattered[node]);
                let step = lag / (Lanes::ONE - sigma * local[node]).fast_max(splat(1e-3));
                scattered[node] = (scattered[node] + step).fast_max(splat(0.5) * mean[node]);
                change = change.fast_max((sigma * local[node] * lag).abs() / (mean[node] + splat(1e-200)));
            }
            light.change = change.to_array().into_iter().fold(0.0, f64::max);
        });
    }

    /// The background, and the atom's own continua.
    fn fill_isotropic(&self, block: usize, scattered: &[Lanes], room: &mut Room) {
        let (equations, [opacity, emission]) = (self.equations, &mut room.isotropic);
        for values in [&mut *opacity, &mut *emission] {
            values.clear();
            values.resize(equations.nodes(), Lanes::ZERO);
        }
        for (continuum, densities) in equations.continua.iter().zip(&self.continua) {
            let Some((sigma, _)) = continuum.sections.get(block.wrapping_sub(continuum.blocks.start)) else { continue };
            for ((opacity, emission), (actual, balanced)) in opacity.iter_mut().zip(emission.iter_mut()).zip(densities)
            {
                *opacity += *sigma * splat(*actual);
                *emission += *sigma * splat(*balanced);
            }
        }
        let scale = Lanes::from(equations.spectrum.block(block).to_array().map(planck_scale));
        let backgrounds = equations.background.row(block).flat().iter().zip(scattered);
        for ((opacity, emission), (background, scattered)) in opacity.iter_mut().zip(emission).zip(backgrounds) {
            let (continuum, recombining) = (&background.continuum, *emission * background.boltzmann);
            *opacity = (*opacity - recombining).fast_max(Lanes::ZERO) + continuum.absorption + continuum.scattering;
            *emission = recombining * scale + continuum.emission + continuum.scattering * *scattered;
        }
    }

    fn transfer(&self, block: usize, room: &mut Room, light: &mut Block) {
        let (equations, nodes) = (self.equations, self.equations.nodes());
        let lines = || (0..equations.lines.len()).filter(|line| equations.profiles[*line].blocks.contains(&block));
        let boltzmann = equations.background[[block, nodes - 1]].boltzmann;
        let planck = Lanes::from(equations.spectrum.block(block).to_array().map(planck_scale)) * boltzmann
            / (Lanes::ONE - boltzmann);
        let mut follow = |view: usize, rays: &mut dyn Iterator<Item = &(f64, f64)>, field: &mut Field| {
            room.total.clone_from(&room.isotropic);
            let [opacity, emission] = &mut room.total;
            for line in lines() {
                let [absorbed, emitted] = self.shapes(line, view, block);
                let points = opacity.iter_mut().zip(emission.iter_mut()).zip(absorbed.iter().zip(emitted));
                for (((opacity, emission), (absorbed, emitted)), strength) in points.zip(&self.lines[line]) {
                    *opacity += *absorbed * splat(strength.0);
                    *emission += *emitted * splat(strength.1);
                }
            }
            room.solver.load(&equations.widths, opacity, emission);
            field.clear(nodes);
            for ray in rays {
                room.solver.follow(
                    *ray,
                    if ray.0 > 0.0 { planck } else { Lanes::ZERO },
                    &mut field.mean,
                    &mut field.local,
                );
            }
            field.local.iter_mut().zip(&*opacity).for_each(|(local, transparency)| *local *= *transparency);
        };
        if equations.views.len() == 1 || lines().next().is_none() {
            return follow(0, &mut equations.views.iter().flat_map(|view| &view.rays), &mut light.whole);
        }
        light.views.resize_with(equations.views.len(), Field::default);
        light.whole.clear(nodes);
        for (index, (view, field)) in equations.views.iter().zip(&mut light.views).enumerate() {
            follow(index, &mut view.rays.iter(), field);
            light.whole.mean.iter_mut().zip(&field.mean).for_each(|(whole, part)| *whole += *part);
            light.whole.local.iter_mut().zip(&field.local).for_each(|(whole, part)| *whole += *part);
        }
    }

    /// For each line and then each continuum, the rates at each node.
    pub fn rates(&self, state: &State, light: &[Block]) -> Vec<Vec<Rate>> {
        let (lines, continua) = (self.lines.len(), self.continua.len());
        parallel::map(lines + continua, 300 * self.equations.nodes(), |index| match index.checked_sub(lines) {
            None => self.line_rates(index, light),
            Some(continuum) => self.continuum_rates(continuum, state, light),
        })
    }

    fn line_rates(&self, index: usize, light: &[Block]) -> Vec<Rate> {
        let (line, profile) = (&self.equations.lines[index], &self.equations.profiles[index]);
        let mut sums = vec![[Lanes::ZERO; 3]; self.equations.nodes()];
        for (block, cell) in profile.blocks.clone().zip(&profile.cells) {
            for (view, weight) in self.equations.views.iter().map(|view| *cell * splat(view.weight())).enumerate() {
                let ([absorbed, emitted], field) = (self.shapes(index, view, block), light[block].view(view));
                let points = absorbed.iter().zip(emitted).zip(field.mean.iter().zip(&field.local));
                for ([mean, area, local], ((absorbed, emitted), field)) in sums.iter_mut().zip(points) {
                    *mean += *cell * *absorbed * *field.0;
                    *area += weight * *emitted;
                    *local += *cell * *absorbed * *emitted * *field.1;
                }
            }
        }
        let rate = |(node, sums): (usize, [Lanes; 3])| {
            let [mean, area, local] = sums.map(|sum| sum.reduce_add() * profile.scales[node] * line.einstein_a);
            let (stimulated, lower) =
                (mean / line.planck_scale, line.weight_ratio * self.populations[[node, line.lower]]);
            Rate {
                up: line.weight_ratio * stimulated,
                down: area + stimulated,
                trapped: local * line.strength() * lower,
            }
        };
        sums.into_iter().enumerate().map(rate).collect()
    }

    fn continuum_rates(&self, index: usize, state: &State, light: &[Block]) -> Vec<Rate> {
        let (equations, continuum) = (self.equations, &self.equations.continua[index]);
        let mut sums = vec![[Lanes::ZERO; 3]; equations.nodes()];
        for (block, (sigma, weight)) in continuum.blocks.clone().zip(&continuum.sections) {
            let scale = Lanes::from(equations.spectrum.block(block).to_array().map(planck_scale));
            let (Field { mean, local }, reabsorbed) = (&light[block].whole, *sigma * scale);
            let points = equations.background.row(block).flat().iter().zip(mean.iter().zip(local));
            for ([up, down, trapped], (background, (mean, local))) in sums.iter_mut().zip(points) {
                let thermal = *weight * background.boltzmann;
                *up += *weight * *mean;
                *down += thermal * (scale + *mean);
                *trapped += thermal * reabsorbed * *local;
            }
        }
        let rate = |(node, sums): (usize, [Lanes; 3])| {
            let [up, down, trapped] = sums.map(|sum| sum.reduce_add());
            let ratio = equations.lte[node].ratio(continuum.lower, continuum.upper, state.electrons[node]);
            Rate { up, down: down / ratio, trapped: trapped / ratio * self.continua[index][node].0 }
        };
        sums.into_iter().enumerate().map(rate).collect()
    }
}
