//! Finds the first use of each term in our own markup, and makes it a button.

/// The variables that our text names, and that the stage can light.
const VARIABLES: &str =
    "head tail slots count enabled cycle consume_every modifier colour locked ready";

/// The terms that are spelt as code.
const TERMS_IN_CODE: &str = "volatile SREG UDR0 UDRIE0 NDTR";

pub struct Marker<'a> {
    /// The key and the spellings of each term that has not been met yet.
    unused: Vec<(&'a str, &'a str)>,
    /// Whether a variable's name lights it on a stage.
    pub(super) lights_variables: bool,
}

impl<'a> Marker<'a> {
    /// Each term is a key, and its spellings with commas between them.
    pub fn new(terms: Vec<(&'a str, &'a str)>) -> Self {
        Self { unused: terms, lights_variables: false }
    }

    pub fn mark(&mut self, markup: &str) -> String {
        let (mut result, mut is_literal) = (String::new(), false);
        for piece in markup.split_inclusive('>') {
            let (words, tag) = piece.split_at(piece.find('<').unwrap_or(piece.len()));
            if self.lights_variables
                && tag == "</code>"
                && VARIABLES.split(' ').any(|name| name == words)
            {
                result.pop();
                result += &format!(" data-variable=\"{words}\" tabindex=\"0\">");
            }
            is_literal &= tag != "</code>" || !TERMS_IN_CODE.split(' ').any(|term| term == words);
            result += &if is_literal { words.to_owned() } else { self.mark_words(words) };
            result += tag;
            is_literal = tag.starts_with("<code") || tag.starts_with("<a ");
        }
        result
    }

    fn mark_words(&mut self, words: &str) -> String {
        let mut result = String::new();
        let mut rest = words;
        while !rest.is_empty() {
            let starts_with = |spelling: &&str| {
                rest.get(..spelling.len()).is_some_and(|start| start.eq_ignore_ascii_case(spelling))
                    && !rest[spelling.len()..]
                        .starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
            };
            let found = self
                .unused
                .iter()
                .enumerate()
                .find_map(|(at, term)| Some((at, term.1.split(", ").find(starts_with)?.len())));
            let length = match found {
                Some((at, length)) => {
                    let key = self.unused.remove(at).0;
                    let (term, after) = rest.split_at(length);
                    let button = format!(
                        "<button type=\"button\" class=\"term\" popovertarget=\"term-{key}\">{term}</button>"
                    );
                    // A line may break after any button, even before a full stop.
                    let stop = after.get(..1).filter(|next| ".,:;?)".contains(next)).unwrap_or("");
                    result += &format!("<span class=\"unbroken\">{button}{stop}</span>");
                    length + stop.len()
                }
                None => {
                    let length = rest.find([' ', '(', '\n']).map_or(rest.len(), |space| space + 1);
                    result += &rest[..length];
                    length
                }
            };
            rest = &rest[length..];
        }
        result
    }
}
