//! The things that might be the ring: a set of plain functions, a struct with its functions, a class.

use super::declarations::{Declarations, Function, Record, SLOTS};
use super::vocabulary::{INIT, has_word};

const NOT_GENERIC: (&[String], &str) = (&[], "");

/// One way to have a ring to call.
pub struct Subject {
    /// The glue's own variables.
    pub variables: String,
    /// The statement that sets it up, if it needs one.
    pub setup: Option<String>,
    /// Whether the set-up has arguments that are not the user's.
    pub has_made_up_arguments: bool,
    /// The name of the user's own variable, if that is the ring.
    pub instance: Option<String>,
    pub operations: Vec<Operation>,
}

/// A function or method, with the ring's own argument already given.
#[derive(Clone)]
pub struct Operation {
    pub name: String,
    /// How likely it is to be an inner helper, which skips the locking that the public functions do.
    pub inwardness: u8,
    /// The call up to its further arguments, such as `push(&ring`.
    opening: String,
    /// Types are plain, as [`Declarations::plain`] gives them.
    pub returns: String,
    pub parameters: Vec<(String, String)>,
}

impl Operation {
    pub fn call(&self, arguments: &[String]) -> String {
        let separator = if arguments.is_empty() || self.opening.ends_with('(') { "" } else { ", " };
        format!("{}{separator}{})", self.opening, arguments.join(", "))
    }
}

fn operation(
    all: &Declarations,
    function: &Function,
    opening: String,
    skipped: usize,
    (generic, item): (&[String], &str),
) -> Operation {
    let plain = |of: &String| {
        let plain = all.plain(of);
        plain
            .split(' ')
            .map(|word| if generic.iter().any(|own| own == word) { item } else { word })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let parameters = function
        .parameters
        .iter()
        .skip(skipped)
        .map(|(name, of)| (name.clone(), plain(of)))
        .collect();
    let is_named_after_a_file =
        all.stems.iter().any(|stem| function.name.to_ascii_lowercase().starts_with(stem));
    let signs = [function.name.starts_with('_'), !is_named_after_a_file, function.is_static];
    let inwardness = signs.into_iter().fold(0, |all, sign| all << 1 | u8::from(sign));
    Operation {
        inwardness,
        name: function.name.clone(),
        opening,
        returns: plain(&function.returns),
        parameters,
    }
}

/// Arguments for an init function or a constructor: storage, a small size, a baud rate.
fn init_arguments(init: &Operation, variables: &mut String) -> Vec<String> {
    let has_a_count = init
        .parameters
        .iter()
        .any(|(name, _)| has_word(name, "len length count num capacity depth"));
    let argument = |(name, of): &(String, String)| match of.strip_suffix(" *") {
        Some(pointee) => {
            let element = if pointee == "void" { "uint8_t" } else { pointee };
            if !variables.contains("my_slots") {
                *variables += &format!("static {element} my_slots[{SLOTS}];\n");
            }
            "my_slots".into()
        }
        None if has_word(name, "baud baudrate rate speed ubrr") => "9600".into(),
        None if has_word(name, "elem element item entry record rec type obj")
            && has_word(name, "size sz len bytes") =>
        {
            "1".into()
        }
        None if has_a_count && name == "size" => "1".into(),
        None if has_word(name, "type mode kind flags options") => "0".into(),
        None if of == "bool" || of == "_Bool" => "false".into(),
        None => SLOTS.to_string(),
    };
    init.parameters.iter().map(argument).collect()
}

/// With the user's own call of an init function, then with the likeliest ones, and then with none.
fn with_setups(
    all: &Declarations,
    instance: Option<&str>,
    variables: String,
    operations: Vec<Operation>,
) -> Vec<Subject> {
    let mut inits: Vec<_> = operations
        .iter()
        .filter(|operation| has_word(&operation.name, INIT) && operation.name != "setup")
        .collect();
    inits.sort_by_key(|init| init.name.len());
    let plain = || Subject {
        variables: variables.clone(),
        setup: None,
        has_made_up_arguments: variables.contains('('),
        instance: instance.map(str::to_owned),
        operations: operations.clone(),
    };
    let as_called = inits
        .iter()
        .filter(|init| !init.parameters.is_empty())
        .find_map(|init| all.statement(&init.opening));
    let with_init = |init: &&Operation| {
        let mut variables = variables.clone();
        let setup = Some(init.call(&init_arguments(init, &mut variables)) + ";");
        Subject { variables, setup, has_made_up_arguments: !init.parameters.is_empty(), ..plain() }
    };
    as_called
        .map(|setup| Subject { setup: Some(setup), ..plain() })
        .into_iter()
        .chain(inits.iter().take(2).map(with_init))
        .chain([plain()])
        .collect()
}

/// The user's own variables of the class, or else one of ours.
fn of_class(all: &Declarations, class: &Record) -> Vec<Subject> {
    let stem = class.name.split('<').next().unwrap_or_default();
    let methods = |instance: &str, item: &str| {
        let bind = |method| {
            operation(
                all,
                method,
                format!("{instance}.{}(", method.name),
                0,
                (&class.type_parameters, item),
            )
        };
        class.methods.iter().map(bind).collect()
    };
    let own = all
        .variables
        .iter()
        .map(|(name, of)| (name, all.plain(of)))
        .filter(|own| own.1.split('<').next() == Some(stem));
    let subjects: Vec<_> = own
        .flat_map(|(name, of)| {
            let arguments = of.split_once('<').map_or("", |parts| parts.1.trim_end_matches('>'));
            let is_a_type = |argument: &&str| {
                argument.starts_with(char::is_alphabetic)
                    && (argument.contains(char::is_lowercase) || all.record_of(argument).is_some())
            };
            let item =
                all.plain(arguments.split(',').map(str::trim).find(is_a_type).unwrap_or("uint8_t"));
            with_setups(all, Some(name), String::new(), methods(name, &item))
        })
        .collect();
    if !subjects.is_empty() {
        return subjects;
    }
    let mut variables = String::new();
    let takes_another =
        |constructor: &&Function| constructor.parameters.iter().any(|(_, of)| of.contains(stem));
    let simplest = class
        .constructors
        .iter()
        .filter(|own| !takes_another(own))
        .min_by_key(|own| own.parameters.len());
    let bound = simplest
        .map(|own| operation(all, own, String::new(), 0, (&class.type_parameters, "uint8_t")));
    let arguments =
        bound.map_or(Vec::new(), |constructor| init_arguments(&constructor, &mut variables));
    let arguments =
        if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) };
    variables += &format!("static {} my_ring{arguments};\n", class.name);
    with_setups(all, None, variables, methods("my_ring", "uint8_t"))
}

/// The functions whose first parameter is a pointer or a reference to `handle`.
fn of_handle(all: &Declarations, handle: &str) -> Vec<Subject> {
    let pointer = format!("{handle} *");
    let bind = |instance: &str, is_pointer: bool| -> Vec<Operation> {
        let bound = |function: &Function| {
            let first = all.plain(&function.parameters.first()?.1);
            let sigil = match first.strip_prefix(handle)? {
                " *" if !is_pointer => "&",
                " &" if is_pointer => "*",
                " *" | " &" => "",
                _ => return None,
            };
            Some(operation(
                all,
                function,
                format!("{}({sigil}{instance}", function.name),
                1,
                NOT_GENERIC,
            ))
        };
        all.functions.iter().filter_map(bound).collect()
    };
    let mut subjects = Vec::new();
    let variables_of = |of: &str| {
        all.variables
            .iter()
            .filter(|own| all.plain(&own.1) == of)
            .map(|own| own.0.as_str())
            .collect::<Vec<_>>()
    };
    for instance in variables_of(handle) {
        subjects.extend(with_setups(all, Some(instance), String::new(), bind(instance, false)));
    }
    for maker in all.functions.iter().filter(|function| {
        all.plain(&function.returns) == pointer && has_word(&function.name, INIT)
    }) {
        for instance in variables_of(&pointer) {
            let setup = all.statement(&format!("{instance} = {}(", maker.name));
            let own = Subject {
                variables: String::new(),
                setup,
                has_made_up_arguments: false,
                instance: Some(instance.into()),
                operations: bind(instance, true),
            };
            subjects.extend(own.setup.is_some().then_some(own));
        }
        let maker_call = operation(all, maker, format!("{}(", maker.name), 0, NOT_GENERIC);
        let mut variables = format!(
            "static {}{}my_ring;\n",
            maker.returns,
            if maker.returns.ends_with('*') { "" } else { " " }
        );
        let setup = Some(format!(
            "my_ring = {};",
            maker_call.call(&init_arguments(&maker_call, &mut variables))
        ));
        subjects.push(Subject {
            variables,
            setup,
            has_made_up_arguments: true,
            instance: None,
            operations: bind("my_ring", true),
        });
    }
    if let Some(record) = all.record_of(handle).filter(|_| variables_of(handle).is_empty()) {
        subjects.extend(with_setups(
            all,
            None,
            format!("static {} my_ring;\n", record.name),
            bind("my_ring", false),
        ));
    }
    subjects
}

pub fn subjects(all: &Declarations) -> Vec<Subject> {
    let mut handles = Vec::<String>::new();
    for first in
        all.functions.iter().filter_map(|function| Some(all.plain(&function.parameters.first()?.1)))
    {
        let handle = first
            .strip_suffix(" *")
            .or(first.strip_suffix(" &"))
            .filter(|handle| !handles.iter().any(|known| known == handle));
        handles.extend(handle.map(str::to_owned));
    }
    let free = all
        .functions
        .iter()
        .map(|function| operation(all, function, format!("{}(", function.name), 0, NOT_GENERIC));
    let classes = all
        .records
        .iter()
        .rev()
        .filter(|record| !record.methods.is_empty())
        .flat_map(|class| of_class(all, class));
    let handles = handles.iter().flat_map(|handle| of_handle(all, handle));
    with_setups(all, None, String::new(), free.collect())
        .into_iter()
        .chain(classes)
        .chain(handles)
        .collect()
}
