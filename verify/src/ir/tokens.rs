use super::Read;

/// Constants and types may nest this deep.
const MOST_DEPTH: usize = 40;

/// A word, a name with its sigil, a string with its quotes, or one mark of punctuation.
pub fn split(text: &str) -> Vec<&str> {
    let bytes = text.as_bytes();
    let is_word =
        |byte: u8| byte.is_ascii_alphanumeric() || b"_.$-+%@!#".contains(&byte) || !byte.is_ascii();
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(&first) = bytes.get(at).filter(|&&byte| byte != b';') {
        let start = at;
        at += bytes[at..].iter().take_while(|&&byte| is_word(byte)).count();
        if bytes.get(at) == Some(&b'"') {
            at = bytes
                .len()
                .min(at + 2 + bytes[at + 1..].iter().take_while(|&&byte| byte != b'"').count());
        }
        at = at.max(start + 1);
        if !first.is_ascii_whitespace() {
            tokens.push(&text[start..at]);
        }
    }
    tokens
}

/// The bytes of a quoted string, in which `\0A` is a line end.
pub fn unquoted(token: &str) -> Vec<u8> {
    let inside = token.split('"').nth(1).unwrap_or(token).as_bytes();
    let (mut bytes, mut at) = (Vec::new(), 0);
    while let Some(&byte) = inside.get(at) {
        let digits = inside.get(at + 1..at + 3).and_then(|digits| std::str::from_utf8(digits).ok());
        let (byte, length) =
            match (byte, digits.and_then(|digits| u8::from_str_radix(digits, 16).ok())) {
                (b'\\', Some(escaped)) => (escaped, 3),
                (b'\\', None) => (byte, 2),
                _ => (byte, 1),
            };
        bytes.push(byte);
        at += length;
    }
    bytes
}

pub fn text_of(token: &str) -> String {
    String::from_utf8_lossy(&unquoted(token)).into_owned()
}

#[derive(Clone)]
pub struct Cursor<'t, 'a> {
    rest: &'t [&'a str],
    depth: usize,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn new(tokens: &'t [&'a str]) -> Self {
        Self { rest: tokens, depth: 0 }
    }

    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        self.rest.first().copied().unwrap_or_default()
    }

    pub fn next(&mut self) -> Read<&'a str> {
        let (first, rest) = self.rest.split_first().ok_or("the line ends early")?;
        self.rest = rest;
        Ok(first)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.next().is_ok()
    }

    pub fn expect(&mut self, token: &str) -> Read<()> {
        self.eat(token)
            .then_some(())
            .ok_or_else(|| format!("“{}” stands where “{token}” should", self.peek()))
    }

    pub fn number(&mut self) -> Read<u64> {
        let token = self.next()?;
        token.parse().map_err(|_| format!("“{token}” is not a count"))
    }

    /// Skips one token, and the parentheses that follow it if there are any.
    pub fn skip(&mut self) -> Read<()> {
        if self.next()? == "align" {
            self.next()?;
        }
        let mut open = usize::from(self.eat("("));
        while open > 0 {
            match self.next()? {
                "(" => open += 1,
                ")" => open -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads `item, item, …` up to and including `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Guards a reader that calls itself.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= MOST_DEPTH {
            return Err("it nests too deeply".into());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A cursor on other tokens, as deep as this one.
    pub fn aside<'u>(&self, tokens: &'u [&'a str]) -> Cursor<'u, 'a> {
        Cursor { rest: tokens, depth: self.depth }
    }

    /// The token that follows the first run of `keys` in what is left.
    pub fn after(&self, keys: &[&str]) -> Option<&'a str> {
        self.rest
            .windows(keys.len() + 1)
            .find(|run| run.starts_with(keys))
            .map(|run| run[keys.len()])
    }

    /// The token that follows the last `key` in what is left.
    pub fn find(&self, key: &str) -> Option<&'a str> {
        self.rest.windows(2).rfind(|pair| pair[0] == key).map(|pair| pair[1])
    }
}
