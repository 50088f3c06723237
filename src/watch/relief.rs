//! Turns a grid of levels into pixels: colour, soft light from the upper left, and contours.

use serde::Deserialize;

const CONTOURS: f32 = 12.0;
const SHADES: usize = 1024;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Look {
    /// Pixels a side.
    pub size: usize,
    /// Evenly spaced colours from the lowest level to the highest.
    pub ramp: Vec<[u8; 3]>,
    pub contour: [u8; 3],
    /// In pixels.
    pub contour_width: f32,
}

/// A level, its slope per pixel, and its light. All are interpolated between the grid's nodes.
type Node = [f32; 3];

pub fn render(levels: &[f32], cells: usize, look: &Look) -> Vec<u8> {
    let nodes = light(levels, cells, look.size);
    let shades: Vec<[f32; 3]> = (0..=SHADES)
        .map(|shade| colour(&look.ramp, shade as f32 / SHADES as f32))
        .collect();
    let cell_of = |pixel: usize| {
        let along = (pixel as f32 + 0.5) * cells as f32 / look.size as f32;
        (along as usize, along.fract())
    };
    let columns: Vec<_> = (0..look.size).map(cell_of).collect();
    let contour = look.contour.map(f32::from);
    let mut pixels = vec![255; 4 * look.size * look.size];
    let mut line = vec![Node::default(); cells + 1];
    for (row, pixels) in pixels.chunks_mut(4 * look.size).enumerate() {
        let (r, down) = cell_of(row);
        let (above, below) = nodes[r * (cells + 1)..].split_at(cells + 1);
        for ((node, &above), &below) in line.iter_mut().zip(above).zip(below) {
            *node = mix(above, below, down);
        }
        for (pixel, &(c, across)) in pixels.as_chunks_mut::<4>().0.iter_mut().zip(&columns) {
            let [level, slope, light] = mix(line[c], line[c + 1], across);
            let shade = shades[((level * SHADES as f32) as usize).min(SHADES)]
                .map(|channel| channel * light);
            let inked = mix(
                shade,
                contour,
                contour_cover(level, slope, look.contour_width),
            );
            pixel[..3].copy_from_slice(&inked.map(|channel| channel as u8));
        }
    }
    pixels
}

fn light(levels: &[f32], cells: usize, size: usize) -> Vec<Node> {
    let at = |r: usize, c: usize| levels[r.min(cells) * (cells + 1) + c.min(cells)];
    let node = |k: usize| {
        let (r, c) = (k / (cells + 1), k % (cells + 1));
        // Per window width; at an edge the difference spans one cell, not two.
        let per_width =
            |node: usize| cells as f32 / if node.is_multiple_of(cells) { 1.0 } else { 2.0 };
        let east = (at(r, c + 1) - at(r, c.saturating_sub(1))) * per_width(c);
        let south = (at(r + 1, c) - at(r.saturating_sub(1), c)) * per_width(r);
        let slope = (east * east + south * south).sqrt();
        [
            levels[k],
            slope / size as f32,
            1.0 + 0.05 * (east + south) / (4.0 + slope),
        ]
    };
    (0..levels.len()).map(node).collect()
}

/// How much of a pixel a contour covers. Contours fade where they would crowd.
#[inline(always)]
fn contour_cover(level: f32, slope: f32, width: f32) -> f32 {
    let spacing = 1.0 / (slope * CONTOURS + 1e-9);
    let rung = level * CONTOURS;
    let distance = (rung - rung.floor() - 0.5).abs() * spacing;
    let unit = |x: f32| {
        if x > 1.0 {
            1.0
        } else if x > 0.0 {
            x
        } else {
            0.0
        }
    };
    let room = unit(spacing / (width * 7.0 + 1e-9) - 0.2);
    0.2 * room * unit(width) * unit(width / 2.0 + 0.5 - distance)
}

fn colour(ramp: &[[u8; 3]], level: f32) -> [f32; 3] {
    let along = level * (ramp.len() - 1) as f32;
    let stop = |k: usize| ramp[k.min(ramp.len() - 1)].map(f32::from);
    mix(
        stop(along as usize),
        stop(along as usize + 1),
        along.fract(),
    )
}

#[inline(always)]
fn mix(from: [f32; 3], to: [f32; 3], share: f32) -> [f32; 3] {
    [0, 1, 2].map(|k| from[k] + (to[k] - from[k]) * share)
}
