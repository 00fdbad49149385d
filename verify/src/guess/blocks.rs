//! Glue for functions that move several items in one call. A few of the ring's items then stand for
//! one of the checker's, so that each call asks for more than one.

use super::bodies::{Body, GET, PUT};
use super::glue::{SIGNATURES, around, function};
use super::subject::Subject;
use super::{Guess, Guesser};
use crate::job::Role;
use crate::ring::Ring;

/// With three, a block falls across the wrap of a ring whose size is a power of two.
const LENGTHS: [usize; 2] = [2, 3];

/// A function that moves up to `count` items and says how many. A result may be a count, or only a status.
fn movers(call: usize, body: &Body, element: &str) -> Vec<String> {
    let name = ["put_some", "get_some"][call];
    let signature = format!("static unsigned {name}({element} *block, unsigned count)");
    let Some(block) = &body.block else {
        let one = function(
            &format!(
                "static {}",
                SIGNATURES[call]
                    .replace("ringside_put", "put_one")
                    .replace("ringside_get", "get_one")
            ),
            &body.statements,
        );
        let step = [
            "while (moved < count && put_one(block[moved])) moved++;",
            "for (uint8_t item; moved < count && get_one(&item);) block[moved++] = item;",
        ][call];
        return vec![format!(
            "{one}\n{}",
            function(
                &signature,
                &["unsigned moved = 0;", step, "return moved;"].map(str::to_owned)
            )
        )];
    };
    let whole = block.operation.call(&["block".into(), "count".into()]);
    let counted = block
        .failure
        .contains("<=")
        .then(|| vec![format!("int moved = {whole};"), "return moved < 0 ? 0 : moved;".into()]);
    let all_or_none =
        vec![format!("return {} ? 0 : count;", block.failure.replace("CALL", &whole))];
    counted
        .into_iter()
        .chain([all_or_none])
        .map(|statements| function(&signature, &statements))
        .collect()
}

fn calls(length: usize, element: &str) -> [String; 2] {
    let items: Vec<_> =
        (0..length)
            .map(|at| {
                if at == 0 {
                    format!("({element})item")
                } else {
                    format!("({element})(item + {at})")
                }
            })
            .collect();
    let tests: Vec<_> =
        (1..length).map(|at| format!("(uint8_t)(block[{at}] - {at}) != *item")).collect();
    let rest = |name: &str| {
        [
            format!("done += {name}(block + done, {length} - done);"),
            format!("if (done < {length}) return false;"),
            "done = 0;".into(),
        ]
    };
    let put = [format!("{element} block[] = {{{}}};", items.join(", "))]
        .into_iter()
        .chain(rest("put_some"));
    let checks =
        ["*item = block[0];".to_owned(), format!("if ({}) ringside_mixed();", tests.join(" || "))];
    let get = [format!("static {element} block[{length}];")]
        .into_iter()
        .chain(rest("get_some"))
        .chain(checks);
    [(PUT, put.collect::<Vec<_>>()), (GET, get.collect())].map(|(call, statements)| {
        function(
            SIGNATURES[call],
            &[vec!["static uint8_t done;".to_owned()], statements, vec!["return true;".into()]]
                .concat(),
        )
    })
}

impl Guesser<'_, '_> {
    /// `pairs` are the ways that work one item at a time.
    pub(super) fn blocks(&mut self, subject: &Subject, pairs: &[[Option<&Body>; 3]]) -> Vec<Guess> {
        let best = |call: usize| {
            pairs.iter().filter_map(|pair| pair[call]).rev().max_by_key(|body| body.block.is_some())
        };
        let (Some(put), Some(get)) = (best(PUT), best(GET)) else { return Vec::new() };
        let Some(element) = put.block.as_ref().or(get.block.as_ref()).map(|block| &block.element)
        else {
            return Vec::new();
        };
        let names: Vec<_> = [put, get]
            .into_iter()
            .filter(|body| body.block.is_some())
            .map(|body| format!("{}()", body.operation))
            .collect();
        let mut of_length = |length: usize| {
            let pairs = movers(PUT, put, element).into_iter().flat_map(|put| {
                movers(GET, get, element).into_iter().map(move |get| [put.clone(), get])
            });
            let text = pairs
                .map(|pair| around(subject, pair.into_iter().chain(calls(length, element))))
                .find(|text| self.carries_an_item(text))?;
            Some(Guess {
                glue: self.file(&text),
                extra: Some(format!("{} with {length} items at a time", names.join(" and "))),
            })
        };
        LENGTHS.into_iter().filter_map(&mut of_length).collect()
    }

    fn carries_an_item(&mut self, text: &str) -> bool {
        let made = self.compiled(text).and_then(|program| {
            Ring::machine(program, self.compilation.board, Role::Main, true, Some(|_| 0)).ok()
        });
        made.is_some_and(|(mut machine, mut reset)| {
            machine.use_real_values();
            machine.passes(&mut reset)
        })
    }
}
