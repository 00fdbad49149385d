//! Writes the stand-ins out, as a header in C or in C++.

use super::{Kind, StandIns};
use std::fmt::Write;

/// What a made-up constant is worth if it looks like a size. The others are only told apart.
const USUAL_SIZE: usize = 16;
const SIZE_WORDS: [&str; 7] = ["SIZE", "LEN", "NUM", "MAX", "COUNT", "WIDTH", "HEIGHT"];
/// An absent library's header often includes theirs.
const CORE_OBJECTS: [&str; 2] = ["Wire", "SPI"];
const MOST_IRQS: usize = 239;
/// Each file makes up its own members. This much room lets one use an object that another defines.
const HANDLE_BYTES: usize = 256;
/// Where made-up peripherals lie, well above any real one.
const PERIPHERALS: usize = 0x5800_0000;

/// The HAL's settings, such as `UART_WORDLENGTH_8B`, end in something else.
fn is_a_size(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    SIZE_WORDS
        .iter()
        .any(|word| name.ends_with(word) || name.starts_with(word) || name.ends_with("LENGTH"))
}

impl StandIns {
    pub fn has_sizes(&self) -> bool {
        self.names.iter().any(|(name, kind)| *kind == Kind::Constant && is_a_size(name))
    }

    /// The values that absent constants have been given.
    pub fn numbers(&self) -> impl Iterator<Item = u64> {
        let constants =
            self.names.iter().enumerate().filter(|(_, (_, kind))| **kind == Kind::Constant);
        constants.map(|(number, (name, _))| Self::value(name, number) as u64)
    }

    pub fn text(&self, is_cpp: bool) -> String {
        match is_cpp {
            true if self.names.is_empty() && self.scoped.is_empty() => String::new(),
            true => self.cpp(),
            false => self.c(),
        }
    }

    fn constant(name: &str, number: usize) -> String {
        format!("enum {{ {name} = {} }};\n", Self::value(name, number))
    }

    fn value(name: &str, number: usize) -> usize {
        match name {
            _ if is_a_size(name) => USUAL_SIZE,
            // Every file must give an interrupt the same number.
            _ if name.ends_with("_IRQn") => {
                name.bytes().fold(0, |hash, byte| (hash * 31 + usize::from(byte)) % MOST_IRQS)
            }
            _ => number + 2,
        }
    }

    fn in_either_language(name: &str, kind: Kind, number: usize) -> String {
        match kind {
            Kind::Variable => format!("extern volatile long {name};\n"),
            Kind::Array => format!("extern long {name}[];\n"),
            Kind::Text => format!("#define {name} \"text\"\n"),
            Kind::Declarer => format!("#define {name}(...)\n"),
            Kind::Blank => format!("#define {name}\n"),
            _ => Self::constant(name, number),
        }
    }

    fn cpp(&self) -> String {
        let (mut symbols, mut count) = (String::new(), 0);
        let mut function = |prefix: &str, name: &str, symbol: &str, this: &str| {
            count += 1;
            let _ = writeln!(
                symbols,
                "long ringside_absent_{count}(...) RINGSIDE_NAMED(\"{symbol}\");"
            );
            let qualifier = if this.is_empty() { "" } else { " const volatile" };
            let filled = self.fillers.get(name).cloned().unwrap_or_default();
            // One overload for each place that is filled, in case a call ends there.
            let named_counts = [0].into_iter().chain(filled.iter().map(|place| place + 1));
            let overloads = named_counts.map(|named| {
                let each = |own: &dyn Fn(usize) -> String| (0..named).map(own).collect::<String>();
                let types = each(&|at| format!("class A{at}, "));
                let (parameters, passed) = (
                    each(&|at| format!("A{at} {}a{at}, ", if filled.contains(&at) { "&&" } else { "" })),
                    each(&|at| if filled.contains(&at) { format!("__builtin_addressof(a{at}), ") } else { format!("ringside_pass(a{at}), ") }),
                );
                let rest = format!("{types}class... A> {prefix}ringside_any {name}({parameters}A... values){qualifier}");
                let body = format!("{{ return ringside_absent_{count}({this}{passed}ringside_pass(values)...); }}");
                ["auto... N", "class T, auto... N"].map(|first| format!("template <{first}, {rest} {body}\n")).concat()
            });
            overloads.collect::<String>()
        };
        let members: String = self
            .members
            .iter()
            .map(|((_, name), kind)| match kind {
                Kind::Function => function("", name, &format!(".{name}"), "this, "),
                _ => format!("static ringside_any {name};\n"),
            })
            .collect();
        let mut declarations = String::new();
        // Our headers have a little of `std`, and the rest of it is made up.
        let std = ("std".to_owned(), Kind::Type);
        let names = self.names.iter().filter(|(name, _)| **name != std.0);
        for (number, (name, kind)) in names.chain([(&std.0, &std.1)]).enumerate() {
            let scoped = self.scoped.iter().enumerate().filter(|own| own.1.0.0 == *name).map(
                |(number, ((_, member), kind))| match kind {
                    Kind::Function => function("static ", member, &format!("{name}::{member}"), ""),
                    Kind::Type => format!("using {member} = ringside_any;\n"),
                    Kind::Template { types } => format!(
                        "template <{}auto...> using {member} = ringside_any;\n",
                        "class, ".repeat((*types).into())
                    ),
                    _ => Self::constant(member, number),
                },
            );
            let scoped: String = scoped.collect();
            let body = format!(
                "struct {name} : ringside_any {{ using ringside_any::ringside_any; {name}() {{}} {name}(const ringside_any &any) : ringside_any(any) {{}} {scoped} }};\n"
            );
            declarations += &match kind {
                _ if name == "std" => format!("namespace std {{ {scoped} }}\n"),
                Kind::Object | Kind::Pointer | Kind::Function | Kind::Type
                    if CORE_OBJECTS.contains(&name.as_str()) =>
                {
                    format!("#include <{name}.h>\n")
                }
                Kind::Type if name == "BlynkTimer" => {
                    "#include <ringside/blynk_timer.hpp>\n".into()
                }
                Kind::Definer => format!(
                    "long ringside_keep_{name}(void (*)()) RINGSIDE_NAMED(\"{name}\");\n\
                     #define {name}(...) RINGSIDE_CALLBACK(ringside_keep_{name}, {name}_, __COUNTER__)\n"
                ),
                Kind::Object | Kind::Pointer => format!("extern ringside_any {name};\n"),
                Kind::Function => function("", name, name, ""),
                Kind::Type => body,
                Kind::Template { types } => {
                    format!("template <{}auto...> {body}", "class, ".repeat((*types).into()))
                }
                _ => Self::in_either_language(name, *kind, number),
            };
        }
        format!(
            "#include <ringside/absent.h>\n{symbols}struct ringside_any {{\nRINGSIDE_ANY\n{members}}};\n{declarations}#define override\n"
        )
    }

    fn c(&self) -> String {
        let tagged = |tag: &String| self.c_struct(tag).replacen("ringside_", "", 1) + ";\n";
        let mut text: String = self.tags.iter().map(tagged).collect();
        for (number, (name, kind)) in self.names.iter().enumerate() {
            text += &match kind {
                Kind::Type if self.structs.contains(name) => {
                    format!("typedef {} {name};\n", self.c_struct(name))
                }
                Kind::Type | Kind::Template { .. } => format!("typedef long {name};\n"),
                Kind::Object => format!("extern {} {name};\n", self.c_struct(name)),
                Kind::Pointer => format!(
                    "{};\n#define {name} ((volatile struct ringside_{name} *){:#X})\n",
                    self.c_struct(name),
                    PERIPHERALS + 0x400 * number
                ),
                Kind::Function => format!("long {name}();\n"),
                _ => Self::in_either_language(name, *kind, number),
            };
        }
        text
    }

    fn c_struct(&self, name: &str) -> String {
        let peripheral = match name {
            "UART_HandleTypeDef" => Some("USART_TypeDef"),
            "DMA_HandleTypeDef" => Some("DMA_Stream_TypeDef"),
            "TIM_HandleTypeDef" => Some("TIM_TypeDef"),
            _ => None,
        };
        let member = |((_, member), kind): (&(String, String), &Kind)| match (kind, peripheral) {
            (_, Some(_)) if member == "Instance" => String::new(),
            (Kind::Object, _) => {
                format!("{} {member}; ", self.c_struct(&format!("{name}_{member}")))
            }
            (Kind::Pointer, _) => {
                format!("{} *{member}; ", self.c_struct(&format!("{name}_{member}")))
            }
            (Kind::Array, _) => format!("long {member}[{USUAL_SIZE}]; "),
            (Kind::Function, _) => format!("long (*{member})(); "),
            _ => format!("long {member}; "),
        };
        let members: String =
            self.members.iter().filter(|own| own.0.0 == name).map(member).collect();
        let first = peripheral
            .map_or("long ringside_first".into(), |peripheral| format!("{peripheral} *Instance"));
        let room = if name.ends_with("HandleTypeDef") {
            format!(" __attribute__((aligned({HANDLE_BYTES})))")
        } else {
            String::new()
        };
        format!("struct ringside_{name} {{ {first}{room}; {members} }}")
    }
}
