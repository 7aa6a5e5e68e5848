//! Blocks, and the transforms with which they are inserted.

use std::collections::HashMap;

use super::{Entity, Vector, cross, direction};
use crate::failure::Result;

#[derive(Clone, Copy)]
pub struct Transform {
    axes: [Vector; 3],
    origin: Vector,
}

impl Transform {
    pub const IDENTITY: Self =
        Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// From an entity's own coordinates to the world's, by the reference's arbitrary axis algorithm.
    pub fn of_plane(entity: &Entity<'_>) -> Result<Self> {
        let normal = entity.normal()?;
        let is_near_z = normal[0].abs() < 1.0 / 64.0 && normal[1].abs() < 1.0 / 64.0;
        let x = direction(cross(Self::IDENTITY.axes[if is_near_z { 1 } else { 2 }], normal))
            .unwrap_or([1.0, 0.0, 0.0]);
        Ok(Self { axes: [x, cross(normal, x), normal], origin: [0.0; 3] })
    }

    fn turn(&self, v: Vector) -> Vector {
        std::array::from_fn(|k| self.axes[0][k] * v[0] + self.axes[1][k] * v[1] + self.axes[2][k] * v[2])
    }

    pub fn apply(&self, point: Vector) -> Vector {
        let turned = self.turn(point);
        std::array::from_fn(|k| self.origin[k] + turned[k])
    }

    pub fn after(&self, first: &Self) -> Self {
        Self { axes: first.axes.map(|axis| self.turn(axis)), origin: self.apply(first.origin) }
    }
}

/// An INSERT: a grid of copies of a block.
pub struct Insert {
    /// The index of the BLOCK entity.
    pub block: usize,
    pub copies: usize,
    columns: usize,
    spacing: [f64; 2],
    scale: Vector,
    base: Vector,
    placement: Transform,
}

impl Insert {
    /// Each INSERT of a block that exists, by the index of its entity.
    pub fn all(entities: &[Entity<'_>]) -> Result<HashMap<usize, Self>> {
        let of_kind = |kind| entities.iter().enumerate().filter(move |(_, entity)| entity.kind == kind);
        let name = |entity: &Entity<'_>| entity.text(2).unwrap_or_default().to_uppercase();
        let mut blocks = HashMap::new();
        for (index, block) in of_kind("BLOCK") {
            blocks.insert(name(block), (index, block.vector(10, [0.0; 3])?));
        }
        of_kind("INSERT")
            .filter_map(|(index, entity)| Some((index, entity, *blocks.get(&name(entity))?)))
            .map(|(index, entity, (block, base))| Ok((index, Self::read(entity, block, base)?)))
            .collect()
    }

    fn read(entity: &Entity<'_>, block: usize, base: Vector) -> Result<Self> {
        let (sin, cos) = entity.number(50, 0.0)?.to_radians().sin_cos();
        let axes = [[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]];
        let (columns, rows) = (entity.whole(70, 1)?.max(1), entity.whole(71, 1)?.max(1));
        Ok(Self {
            block,
            copies: columns.saturating_mul(rows),
            columns,
            spacing: [entity.number(44, 0.0)?, entity.number(45, 0.0)?],
            scale: [entity.number(41, 1.0)?, entity.number(42, 1.0)?, entity.number(43, 1.0)?],
            base,
            placement: Transform::of_plane(entity)?
                .after(&Transform { axes, origin: entity.vector(10, [0.0; 3])? }),
        })
    }

    pub fn transform(&self, copy: usize) -> Transform {
        let cell = [
            (copy % self.columns) as f64 * self.spacing[0],
            (copy / self.columns) as f64 * self.spacing[1],
            0.0,
        ];
        self.placement.after(&Transform {
            axes: std::array::from_fn(|k| Transform::IDENTITY.axes[k].map(|x| x * self.scale[k])),
            origin: std::array::from_fn(|k| cell[k] - self.base[k] * self.scale[k]),
        })
    }
}

/// For each entity, the most that insertions enlarge it; at least 1.
pub fn magnifications(entities: &[Entity<'_>]) -> Result<Vec<f64>> {
    let inserts = Insert::all(entities)?;
    let (mut pending, mut within) = (vec![0_usize; entities.len()], HashMap::<_, Vec<_>>::new());
    for (&index, insert) in &inserts {
        pending[insert.block] += 1;
        within.entry(entities[index].block).or_default().push(insert);
    }
    // A block is settled once every insertion of it is. Those on a cycle never are.
    let mut of_block = vec![1.0_f64; entities.len()];
    let mut settled: Vec<_> =
        within.keys().copied().filter(|owner| owner.is_none_or(|block| pending[block] == 0)).collect();
    while let Some(owner) = settled.pop() {
        for insert in within.remove(&owner).unwrap_or_default() {
            let scale = insert.scale.iter().fold(0.0, |most, x| x.abs().max(most));
            of_block[insert.block] =
                of_block[insert.block].max(scale * owner.map_or(1.0, |block| of_block[block]));
            pending[insert.block] -= 1;
            settled.extend((pending[insert.block] == 0).then_some(Some(insert.block)));
        }
    }
    if let Some(block) = within.into_keys().flatten().min() {
        return Err(entities[block].failure("it is part of a block that inserts itself; remove that INSERT"));
    }
    Ok(entities.iter().map(|entity| entity.block.map_or(1.0, |block| of_block[block])).collect())
}
