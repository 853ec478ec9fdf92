//! Native [choices](super::Choice): the options that are left, as a bitset.
//!
//! A choice has no variables. Each *restriction* says that while its condition is true, the choice
//! is among some options. When a condition becomes true, the *domain* is narrowed by a word-wise
//! AND. A condition that no remaining option allows is made false. So whatever is learnt speaks of
//! conditions, each of which stands for many options at once.
//!
//! The domains of a choice form a stack, with one entry for each condition that narrowed it. An
//! entry lists only its words that are not zero, so a choice among a million options costs little
//! once a few conditions hold. A reason is only a height of that stack. It is cut down to the
//! conditions that it needs when conflict analysis resolves on it.

use super::Lit;
use super::map::bytes;
use super::reason::{Conflict, Reason, RestrictionRef};
use super::trail::{DecisionLevel, Trail};

const WORD_BITS: usize = u64::BITS as usize;
/// Combining this many words, or looking at this many witnesses, counts as one tick.
const WORDS_PER_TICK: usize = 6;

/// The number of a choice in [`Domains`].
#[derive(Clone, Copy, Debug)]
pub struct DomainRef(u32);

/// What a scan reads of a restriction.
#[derive(Clone, Copy)]
struct Restriction {
    condition: Lit,
    /// An option that it allows, and that was left when it was last looked for.
    witness: u32,
    id: RestrictionRef,
}

/// Where a restriction is.
#[derive(Clone, Copy)]
struct Place {
    domain: DomainRef,
    /// Its position among the restrictions of that domain.
    position: u32,
    /// While it is a reason, how many narrowings it rests on.
    height: u32,
}

/// The options of a domain that lie in one word. There is at least one.
#[derive(Clone, Copy)]
struct Word {
    index: usize,
    options: u64,
}

/// One choice.
struct Domain {
    /// The words of a set of options.
    width: usize,
    /// All options, and then those left after each narrowing.
    stack: Vec<Word>,
    /// Where each of those entries starts.
    starts: Vec<usize>,
    /// The newest entry, with the words that are zero.
    left: Vec<u64>,
    /// For each narrowing, its negated condition. These are lent as the literals of a reason.
    causes: Vec<Lit>,
    /// For each narrowing, the position of its restriction.
    narrowed_by: Vec<u32>,
    restrictions: Vec<Restriction>,
    /// For each restriction, the options that it allows.
    allowed: Vec<u64>,
    /// Whether it waits in [`Domains::unscanned`].
    is_unscanned: bool,
}

impl Domain {
    fn height(&self) -> usize {
        self.causes.len()
    }

    /// The options that were left after so many narrowings.
    fn at(&self, height: usize) -> &[Word] {
        let end = self.starts.get(height + 1).copied();
        &self.stack[self.starts[height]..end.unwrap_or(self.stack.len())]
    }

    fn allowed_by(&self, position: u32) -> &[u64] {
        &self.allowed[position as usize * self.width..][..self.width]
    }

    /// Adds the entry that the restriction at `position` leaves.
    fn push(&mut self, position: u32) {
        let allowed = &self.allowed[position as usize * self.width..][..self.width];
        let top = self.starts[self.height()]..self.stack.len();
        self.starts.push(top.end);
        for at in top {
            let Word { index, options } = self.stack[at];
            let options = options & allowed[index];
            self.left[index] = options;
            if options != 0 {
                self.stack.push(Word { index, options });
            }
        }
        self.causes
            .push(!self.restrictions[position as usize].condition);
        self.narrowed_by.push(position);
    }

    fn pop(&mut self) {
        self.stack.truncate(self.starts[self.height()]);
        self.starts.pop();
        self.causes.pop();
        self.narrowed_by.pop();
        for word in &self.stack[self.starts[self.height()]..] {
            self.left[word.index] = word.options;
        }
    }
}

/// A narrowing, as backtracking undoes it.
struct Narrowing {
    level: DecisionLevel,
    domain: DomainRef,
}

#[derive(Default)]
pub struct Domains {
    domains: Vec<Domain>,
    /// By restriction.
    places: Vec<Place>,
    /// Oldest first.
    narrowings: Vec<Narrowing>,
    /// The domains that may rule out conditions which are not false yet.
    unscanned: Vec<DomainRef>,
    /// By domain, its option in the last model.
    model: Vec<usize>,
    /// Scratch space for the positions of some restrictions.
    needed: Vec<u32>,
    /// The words that the domains hold for their restrictions.
    allowed_words: usize,
    /// The words that their stacks have room for.
    stacked_words: usize,
}

impl Domains {
    /// A choice among so many `options`, of which there is at least one.
    pub fn add(&mut self, options: usize) -> DomainRef {
        let width = options.div_ceil(WORD_BITS);
        let mut all = vec![!0; width];
        all[width - 1] >>= width * WORD_BITS - options;
        let word = |(index, &options): (usize, &u64)| Word { index, options };
        self.stacked_words += width;
        self.domains.push(Domain {
            width,
            stack: all.iter().enumerate().map(word).collect(),
            starts: vec![0],
            left: all,
            causes: Vec::new(),
            narrowed_by: Vec::new(),
            restrictions: Vec::new(),
            allowed: Vec::new(),
            is_unscanned: false,
        });
        DomainRef(self.domains.len() as u32 - 1)
    }

    /// An option of `domain` that is left and `allowed`.
    pub fn witness(&self, domain: DomainRef, allowed: &[u64]) -> Option<usize> {
        let domain = &self.domains[domain.0 as usize];
        first_allowed(domain.at(domain.height()), allowed)
    }

    /// Whether all the options of `domain` that are left are `allowed`.
    pub fn is_within(&self, domain: DomainRef, allowed: &[u64]) -> bool {
        let domain = &self.domains[domain.0 as usize];
        is_within(domain.at(domain.height()), allowed)
    }

    /// Stores a restriction. The option `witness` is allowed and left.
    pub fn restrict(
        &mut self,
        owner: DomainRef,
        condition: Lit,
        allowed: &[u64],
        witness: usize,
    ) -> RestrictionRef {
        let id = RestrictionRef(self.places.len() as u32);
        let domain = &mut self.domains[owner.0 as usize];
        self.places.push(Place {
            domain: owner,
            position: domain.restrictions.len() as u32,
            height: 0,
        });
        domain.restrictions.push(Restriction {
            condition,
            witness: witness as u32,
            id,
        });
        domain.allowed.extend_from_slice(&allowed[..domain.width]);
        self.allowed_words += domain.width;
        id
    }

    /// Reacts to the condition of a restriction having become true, and adds the work to `ticks`.
    /// It is not inlined, so that the loop over the watches stays small.
    #[inline(never)]
    pub fn narrow(
        &mut self,
        id: RestrictionRef,
        level: DecisionLevel,
        ticks: &mut u64,
    ) -> Option<Conflict> {
        let place = &mut self.places[id.0 as usize];
        let domain = &mut self.domains[place.domain.0 as usize];
        let left = domain.at(domain.height());
        let allowed = domain.allowed_by(place.position);
        *ticks += 1 + (left.len() / WORDS_PER_TICK) as u64;
        if is_within(left, allowed) {
            return None;
        }
        if first_allowed(left, allowed).is_none() {
            place.height = domain.height() as u32;
            let condition = domain.restrictions[place.position as usize].condition;
            return Some(Conflict::new(!condition, Reason::Restriction(id)));
        }

        let room = domain.stack.capacity();
        domain.push(place.position);
        self.stacked_words += domain.stack.capacity() - room;
        self.narrowings.push(Narrowing {
            level,
            domain: place.domain,
        });
        if !std::mem::replace(&mut domain.is_unscanned, true) {
            self.unscanned.push(place.domain);
        }
        None
    }

    /// Whether every condition that its choice rules out is false.
    pub fn is_settled(&self) -> bool {
        self.unscanned.is_empty()
    }

    /// Takes a domain that was narrowed, and makes false the conditions that it rules out. A scan
    /// waits for several narrowings where it can, as it costs far more than one.
    #[inline(never)]
    pub fn scan_next(&mut self, trail: &mut Trail, ticks: &mut u64) {
        let Some(next) = self.unscanned.pop() else {
            return;
        };
        let domain = &mut self.domains[next.0 as usize];
        domain.is_unscanned = false;
        let height = domain.height();
        let left = &domain.stack[domain.starts[height]..];
        let mut words_read = domain.restrictions.len();
        let all_allowed = domain.allowed.chunks_exact(domain.width);
        for (restriction, allowed) in domain.restrictions.iter_mut().zip(all_allowed) {
            let witness = restriction.witness as usize;
            if has(&domain.left, witness) || !trail.is_unassigned(restriction.condition.var()) {
                continue;
            }
            if let Some(option) = first_allowed(left, allowed) {
                words_read += WORDS_PER_TICK;
                restriction.witness = option as u32;
            } else {
                words_read += left.len();
                self.places[restriction.id.0 as usize].height = height as u32;
                trail.assign(!restriction.condition, Reason::Restriction(restriction.id));
            }
        }
        *ticks += (words_read / WORDS_PER_TICK) as u64;
    }

    /// Undoes the narrowings of the levels above `level`. The levels that stay were settled.
    #[inline]
    pub fn backtrack(&mut self, level: DecisionLevel) {
        while let Some(undone) = self.narrowings.pop_if(|newest| newest.level > level) {
            self.domains[undone.domain.0 as usize].pop();
        }
        for waiting in self.unscanned.drain(..) {
            self.domains[waiting.0 as usize].is_unscanned = false;
        }
    }

    /// The negated conditions of all the narrowings that a reason rests on.
    pub fn causes(&self, id: RestrictionRef) -> &[Lit] {
        let place = self.places[id.0 as usize];
        &self.domains[place.domain.0 as usize].causes[..place.height as usize]
    }

    /// Appends those of the [causes](Domains::causes) that it takes to rule the restriction out.
    /// Where there is a choice, the older ones are taken, as they allow a longer jump back.
    pub fn needed_causes(&mut self, id: RestrictionRef, needed: &mut Vec<Lit>) {
        let place = self.places[id.0 as usize];
        let domain = &self.domains[place.domain.0 as usize];
        self.needed.clear();
        self.needed.push(place.position);
        for height in (0..place.height as usize).rev() {
            let is_allowed_by_all = |word: &Word| {
                let keep = |options, &position| options & domain.allowed_by(position)[word.index];
                self.needed.iter().fold(word.options, keep) != 0
            };
            // If the older narrowings alone leave such an option, this one is needed.
            if domain.at(height).iter().any(is_allowed_by_all) {
                needed.push(domain.causes[height]);
                self.needed.push(domain.narrowed_by[height]);
            }
        }
    }

    /// Gives each choice the first option that is left.
    pub fn save_model(&mut self) {
        let first = |domain: &Domain| {
            first_allowed(domain.at(domain.height()), &domain.left)
                .expect("a domain is never empty")
        };
        self.model = self.domains.iter().map(first).collect();
    }

    /// The option of the last model, or 0 for a choice that was made since.
    pub fn chosen(&self, domain: DomainRef) -> usize {
        self.model.get(domain.0 as usize).copied().unwrap_or(0)
    }

    /// The vectors of the restrictions count twice, as they grow by doubling.
    pub fn bytes(&self) -> usize {
        let restrictions =
            self.places.len() * size_of::<Restriction>() + self.allowed_words * size_of::<u64>();
        let stacks = self.stacked_words * size_of::<Word>();
        bytes(&self.domains) + bytes(&self.places) + 2 * restrictions + stacks
    }
}

/// Whether a set has `option`.
#[inline]
pub fn has(set: &[u64], option: usize) -> bool {
    set[option / WORD_BITS] >> (option % WORD_BITS) & 1 == 1
}

#[inline]
fn is_within(left: &[Word], allowed: &[u64]) -> bool {
    left.iter()
        .all(|word| word.options & !allowed[word.index] == 0)
}

/// The first option that is `left` and `allowed`.
#[inline]
fn first_allowed(left: &[Word], allowed: &[u64]) -> Option<usize> {
    for word in left {
        let common = word.options & allowed[word.index];
        if common != 0 {
            return Some(word.index * WORD_BITS + common.trailing_zeros() as usize);
        }
    }
    None
}
