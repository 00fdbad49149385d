/// What the two indices are called. Other code often has them the other way round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    #[default]
    HeadReads,
    HeadWrites,
    RdWr,
}

impl Naming {
    pub const ALL: [(Self, &'static str); 3] = [
        (Self::HeadReads, "head reads"),
        (Self::HeadWrites, "head writes"),
        (Self::RdWr, "rd and wr"),
    ];

    pub fn key(self) -> &'static str {
        ["head-reads", "head-writes", "rd-wr"][self as usize]
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().map(|(naming, _)| naming).find(|naming| naming.key() == key)
    }

    /// Renames whole words only, where `_` separates words too.
    pub fn apply(self, text: &str) -> String {
        let [head, tail] = [["head", "tail"], ["tail", "head"], ["rd", "wr"]][self as usize];
        let mut renamed = String::with_capacity(text.len());
        for piece in text.split_inclusive(|c: char| !c.is_ascii_alphabetic()) {
            let (word, rest) =
                piece.split_at(piece.trim_end_matches(|c: char| !c.is_ascii_alphabetic()).len());
            renamed += match word {
                "head" => head,
                "tail" => tail,
                other => other,
            };
            renamed += rest;
        }
        renamed
    }
}

#[cfg(test)]
mod tests {
    use super::Naming;

    #[test]
    fn only_whole_words_change() {
        let text = "ahead: tail = load_head(); head's detail";
        assert_eq!(Naming::HeadWrites.apply(text), "ahead: head = load_tail(); tail's detail");
        assert_eq!(Naming::HeadReads.apply(text), text);
    }
}
