//! Gives each design of a run the name that a history knows it by, so that two designs with one top
//! module's name do not share their failures.

use std::collections::BTreeMap;
use std::path::Path;

use super::commit::Commit;
use super::night::Night;
use crate::base::paths;
use crate::dut::target::Target;

/// Where a design was when a night last had it.
struct Origin<'a> {
    /// The project's own designs have none.
    manifest: Option<&'a Path>,
    commit: Option<&'a Commit>,
}

impl Origin<'_> {
    /// Whether this is the target's manifest, perhaps in a checkout that has moved or been copied.
    fn is_of(&self, target: &Target) -> bool {
        let (Some(old), Some(new)) = (self.manifest, target.manifest.as_deref()) else {
            return self.manifest == target.manifest.as_deref();
        };
        if old == new {
            return true;
        }
        let now = self.commit.and_then(|_| Commit::of(&target.folder));
        match self.commit.zip(now) {
            Some((then, now)) => {
                old.strip_prefix(&then.repository) == new.strip_prefix(&now.repository)
                    && (!old.exists() || then.is_in(&now.repository))
            }
            None => !old.exists() && old.file_name() == new.file_name(),
        }
    }

    /// How many of the last names in the two manifests' paths are the same.
    fn likeness(&self, target: &Target) -> usize {
        let [old, new] = [self.manifest, target.manifest.as_deref()]
            .map(|path| path.unwrap_or(Path::new("")).iter().rev());
        old.zip(new).take_while(|(old, new)| old == new).count()
    }
}

fn origins(nights: &[Night]) -> BTreeMap<&str, Origin<'_>> {
    let mut origins = BTreeMap::new();
    for night in nights {
        for (design, manifest) in &night.manifests {
            let commit = night.commits.get(design);
            let manifest = manifest.as_deref();
            origins.insert(design.as_str(), Origin { manifest, commit });
        }
    }
    origins
}

/// Renames the targets. A design whose name belongs to another gets `top-2`, `top-3` and so on.
pub fn name_as_in(nights: &[Night], targets: &mut [Target]) {
    let origins = origins(nights);
    let mut names = BTreeMap::<String, String>::new();
    for target in targets {
        if !names.contains_key(&target.name) {
            let top = target.name.split('-').next().unwrap_or_default();
            let mut free = (1..)
                .map(|number| paths::numbered(top, number))
                .filter(|name| !names.values().any(|taken| taken == name));
            let known = (free.clone().take(origins.len()))
                .filter_map(|name| Some((origins.get(name.as_str())?, name)))
                .filter(|(origin, _)| origin.is_of(target))
                .max_by_key(|(origin, _)| origin.likeness(target));
            let name = (known.map(|(_, name)| name))
                .or_else(|| free.find(|name| !origins.contains_key(name.as_str())));
            names.insert(target.name.clone(), name.expect("the numbers do not end"));
        }
        target.name = names[&target.name].clone();
    }
}
