//! A set of sites.

/// The position of a site among those of one binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site(pub usize);

/// One bit for each site, as the measured process sets them. Empty for a run that was not measured.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sites(Vec<u8>);

impl From<Vec<u8>> for Sites {
    fn from(bits: Vec<u8>) -> Self {
        Self(bits)
    }
}

impl FromIterator<Site> for Sites {
    fn from_iter<I: IntoIterator<Item = Site>>(sites: I) -> Self {
        let mut bits = Vec::new();
        for Site(index) in sites {
            bits.resize(bits.len().max(index / 8 + 1), 0);
            bits[index / 8] |= 1 << (index % 8);
        }
        Self(bits)
    }
}

impl Sites {
    pub fn bits(&self) -> &[u8] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|byte| *byte == 0)
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().zip(self.0.iter().chain(std::iter::repeat(&0))).all(|(other, own)| other & !own == 0)
    }

    pub(super) fn contains(&self, Site(index): Site) -> bool {
        self.0.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
    }

    pub(super) fn meets(&self, sites: &[Site]) -> bool {
        sites.iter().any(|site| self.contains(*site))
    }
}

#[cfg(test)]
impl Sites {
    pub(super) fn of(indices: &[usize]) -> Self {
        indices.iter().copied().map(Site).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_different_lengths_combine() {
        let mut sites = Sites::of(&[1]);
        sites.extend(&Sites::of(&[20]));
        assert!(sites.contains(Site(1)));
        assert!(sites.contains(Site(20)) && !sites.contains(Site(2)) && !sites.contains(Site(999)));
        assert!(sites.covers(&Sites::of(&[1])) && !Sites::of(&[1]).covers(&sites));
    }
}
