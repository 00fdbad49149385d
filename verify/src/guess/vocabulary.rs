//! The words that rings use in their names.

pub const INIT: &str =
    "init initialize initialise begin setup create new make open configure ctor construct";
pub const PUT: &str = "put push enqueue write add offer insert send store append produce post enq putc putchar transmit tx in queue";
pub const GET: &str = "get shift dequeue pop read take poll remove receive fetch pull consume deq getc getchar recv rx out";
pub const FLUSH: &str = "flush drain wait";
pub const FULL: &str = "full";
pub const ROOM: &str = "free space room vacant writable";
pub const EMPTY: &str = "empty";
pub const FILL: &str =
    "available avail count size length len used elements waiting pending has any";
/// A variant for special use, which is not what a ring's users call.
pub const SPECIAL: &str = "isr irq unsafe unchecked nolock unlocked raw ex force front peek skip drop advance linear overwrite over";

/// The lower-case words of a name in any of the usual styles.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut was_lower) = (vec![String::new()], false);
    for c in name.chars() {
        if !c.is_alphabetic() || c.is_uppercase() && was_lower {
            words.push(String::new());
        }
        words
            .last_mut()
            .into_iter()
            .for_each(|word| word.extend(c.is_alphabetic().then_some(c.to_ascii_lowercase())));
        was_lower = c.is_lowercase();
    }
    words
}

/// The place in `list` of the first of its words that the name has, alone or at the end of another.
pub fn rank(name: &str, list: &str) -> Option<usize> {
    let words = words(name.rsplit("::").next().unwrap_or(name));
    let is_in = |word: &String, known: &str| {
        word == known || known.len() >= 3 && word.len() <= known.len() + 4 && word.ends_with(known)
    };
    list.split(' ').position(|known| words.iter().any(|word| is_in(word, known)))
}

pub fn has_word(name: &str, list: &str) -> bool {
    rank(name, list).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_in_any_style_of_name_but_not_inside_a_long_one() {
        assert!(
            ["rb_put", "RingBufPut", "fifoput", "ns::push_back"]
                .iter()
                .all(|name| has_word(name, PUT))
        );
        assert!(!has_word("computeThroughput", PUT));
    }
}
