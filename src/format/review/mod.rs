//! One HTML page on which a person reviews rules, with a timing diagram for each. It has no script
//! and loads nothing.
//!
//! [`Rule::of_spec`] judges a specification on a sample. The rules go into a [`Section`], and
//! [`write()`] makes a page of the sections.
//!
//! | file | job |
//! |---|---|
//! | `rule` | what the page says of one rule |
//! | `conjuncts`, `temporal` | the rules of a GR(1) specification, and of any LTL formula |
//! | `example` | where a rule applies, and the most instructive of those places |
//! | `reads` | which signals a rule reads at which steps |
//! | `window` | the steps and values of a diagram |
//! | `svg` | its drawing |
//! | `page`, `card`, `markup` | the HTML of the whole, of one rule, and of plain text |

mod card;
mod conjuncts;
mod example;
mod markup;
mod page;
mod reads;
mod rule;
mod svg;
mod temporal;
mod window;

pub use conjuncts::Judging;
pub use markup::escape;
pub use page::{Section, write};
pub use rule::Rule;
