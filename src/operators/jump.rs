//! A jump: N new points are tried, and the best N of old and new are kept.

use super::{Mirror, Selection};
use crate::engine::{Line, Population, Scene, Search};

pub struct Jump {
    pub landings: Population,
    selection: Selection,
}

impl Jump {
    pub fn new(members: &Population) -> Self {
        Self {
            landings: Population::new(members.len(), members.dim()),
            selection: Selection::new(members.len(), 1),
        }
    }

    pub async fn try_opposites(
        &mut self,
        mirror: &Mirror,
        lines: [Line; 2],
        search: &mut Search,
        members: &mut Population,
    ) {
        mirror.reflect(&members.points, &mut self.landings.points, &search.bounds);
        let describe =
            |scene: &mut Scene, opposites: &Population| mirror.describe(scene, opposites);
        self.land(lines, search, members, describe).await;
    }

    /// Evaluates the landings under the first line, and selects under the second.
    pub async fn land(
        &mut self,
        [trying, keeping]: [Line; 2],
        search: &mut Search,
        members: &mut Population,
        describe_landings: impl Fn(&mut Scene, &Population),
    ) {
        let port = &mut search.port;
        let describe = |scene: &mut Scene, landings: &Population| {
            scene.members(members);
            describe_landings(scene, landings);
        };
        port.evaluate(trying, &mut self.landings, describe).await;
        self.selection.best_of_all(members, &[&self.landings]);
        port.show(keeping, |scene| {
            describe(scene, &self.landings);
            self.selection.describe(scene);
        })
        .await;
        self.selection.apply(members, &[&self.landings]);
    }
}
