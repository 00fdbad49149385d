/// Finds the states from which a wanted kind of step can be reached, by spreading backward.
#[derive(Default)]
pub struct Graph {
    /// The other steps, as (to, from).
    steps: Vec<(u32, u32)>,
    /// The states that have a wanted step.
    marked: Vec<u32>,
}

impl Graph {
    /// A step with no `to` is of the wanted kind.
    pub fn add(&mut self, from: u32, to: Option<u32>) {
        match to {
            Some(to) if to == from => {}
            Some(to) => self.steps.push((to, from)),
            None => self.mark(from),
        }
    }

    pub fn mark(&mut self, state: u32) {
        self.marked.push(state);
    }

    /// For each state. Those that are `unexplored` get the benefit of the doubt.
    pub fn marked_or_leading_to_one(
        &self,
        states: usize,
        unexplored: impl Iterator<Item = u32>,
    ) -> Vec<bool> {
        const END: u32 = u32::MAX;
        // Chains the steps into each state: `first_into` starts a chain, and `links` carries it on.
        let mut first_into = vec![END; states];
        let link = |(position, &(to, _)): (u32, &(u32, u32))| {
            std::mem::replace(&mut first_into[to as usize], position)
        };
        let links: Vec<u32> = (0..).zip(&self.steps).map(link).collect();

        let mut is_reached = vec![false; states];
        let mut reached: Vec<u32> = self.marked.iter().copied().chain(unexplored).collect();
        while let Some(state) = reached.pop() {
            if !std::mem::replace(&mut is_reached[state as usize], true) {
                let mut link = first_into[state as usize];
                while link != END {
                    reached.push(self.steps[link as usize].1);
                    link = links[link as usize];
                }
            }
        }
        is_reached
    }
}
