//! Mines a specification from a sample held in memory.

use gr1mine::format::{self, ReadError, Source, Split};
use gr1mine::{Budget, Options, Outcome, check, mine};

const RUNS: &str = "env: req
sys: grant
1,0;0,1;0,0::2
0,0::0
1,0;1,1::1
---
1,0;0,0::1
0,0;0,1::1
";

fn main() -> Result<(), ReadError> {
    let sample = format::trace::read(&Source::new("runs", RUNS))?.into_sample(&Split::default())?;
    match mine(&sample, &Options::default(), &Budget::default()) {
        Outcome::Found(answer) => {
            assert!(check(&answer.spec, &sample).is_empty());
            print!("{}", format::text::write(&answer.spec));
        }
        other => panic!("these runs can be separated, yet: {other:?}"),
    }
    Ok(())
}
