//! How a schedule narrows a match down to the instances that it wants.

use egg::{Id, Subst, Var};

use super::factor::Policy;

/// Which instances of a rule a match stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    /// Those at any node of the class.
    Class,
    /// The distribution of a term over its operand at `place`, which equals the OR `choice`.
    Operand { place: usize, choice: Id },
    /// The factorings of a term that this policy picks.
    Groups(Policy),
}

impl Site {
    const CHOICE: u32 = 0;
    const PLACE: u32 = 1;
    const POLICY: u32 = 2;

    /// The site as a scheduler passes it on. A substitution holds only ids, so numbers travel as ids.
    pub(in crate::engine) fn to_subst(self) -> Subst {
        let mut subst = Subst::default();
        let mut bind = |variable, id| subst.insert(Var::from_u32(variable), id);
        match self {
            Self::Class => None,
            Self::Operand { place, choice } => {
                bind(Self::CHOICE, choice).or(bind(Self::PLACE, place.into()))
            }
            Self::Groups(policy) => bind(Self::POLICY, (policy as usize).into()),
        };
        subst
    }

    pub(super) fn of(subst: &Subst) -> Self {
        let bound = |variable| subst.get(Var::from_u32(variable)).copied();
        let policy = bound(Self::POLICY).and_then(|it| Policy::ALL.get(usize::from(it)));
        match (
            bound(Self::CHOICE),
            bound(Self::PLACE).map(usize::from),
            policy,
        ) {
            (Some(choice), Some(place), _) => Self::Operand { place, choice },
            (_, _, Some(&policy)) => Self::Groups(policy),
            _ => Self::Class,
        }
    }
}
