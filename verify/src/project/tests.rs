use super::*;
use std::io::Write;

const SKETCH: &str = "void setup() {}\nvoid loop() {}\n";
const MAIN: &str = "int main(void) {}\n";

fn memory(files: &[(&str, &str)]) -> Memory {
    let mut memory = Memory::default();
    files.iter().for_each(|(name, text)| memory.insert(name, text.as_bytes().to_vec()));
    memory
}

fn names(files: &[File]) -> String {
    let mut names: Vec<_> = files.iter().map(|file| file.name.as_str()).collect();
    names.sort_unstable();
    names.join(" ")
}

fn project(store: &Memory, path: &str, request: Request<'_>) -> Result<Project, NotGathered> {
    gather(store, &Request { paths: &[path.into()], ..request })
}

fn gathered(store: &Memory, path: &str) -> String {
    names(&project(store, path, Request::default()).unwrap().files)
}

fn including(headers: &str) -> String {
    headers.split(' ').map(|header| format!("#include <{header}>\n")).collect::<String>() + SKETCH
}

#[test]
fn any_file_of_a_sketch_brings_its_tabs_its_sources_and_its_src() {
    let store = memory(&[
        ("Fan/Fan.ino", SKETCH),
        ("Fan/isr.ino", ""),
        ("Fan/pwm.c", ""),
        ("Fan/sketch.yaml", ""),
        ("Fan/src/test/deep.cpp", ""),
        ("Fan/src/Demo/Demo.ino", SKETCH),
        ("Fan/old/unused.cpp", ""),
        ("Fan/._Fan.ino", ""),
        ("Fan/notes.txt", ""),
    ]);
    for path in ["Fan", "Fan/Fan.ino", "./Fan/isr.ino", "Fan/src/test/deep.cpp"] {
        assert_eq!(
            gathered(&store, path),
            "Fan/Fan.ino Fan/isr.ino Fan/pwm.c Fan/sketch.yaml Fan/src/test/deep.cpp"
        );
    }
    let ring = project(&store, "Fan/pwm.c", Request { is_a_ring: true, ..Request::default() });
    assert_eq!(names(&ring.unwrap().files), "Fan/pwm.c");
}

#[test]
fn loose_sketches_stay_apart_and_their_folder_lists_them() {
    let store = memory(&[
        ("d/a.ino", SKETCH),
        ("d/b.ino", SKETCH),
        ("d/C/C.ino", SKETCH),
        ("d/e/src/main.c", MAIN),
    ]);
    assert_eq!(gathered(&store, "d/a.ino"), "d/a.ino");
    let listed = ["d/C", "d/a.ino", "d/b.ino", "d/e"].map(PathBuf::from).into();
    assert_eq!(project(&store, "d", Request::default()).unwrap_err(), NotGathered::Several(listed));
}

#[test]
fn a_loose_program_brings_the_source_of_a_header_beside_it() {
    let store = memory(&[
        ("d/a.c", "#include \"uart.h\"\nint main(void) {}"),
        ("d/uart.h", ""),
        ("d/uart.c", ""),
        ("d/b.c", MAIN),
    ]);
    assert_eq!(gathered(&store, "d/a.c"), "d/a.c d/uart.c d/uart.h");
}

#[test]
fn a_library_is_chosen_by_its_architecture_and_then_by_its_name() {
    let store = memory(&[
        ("book/Fan/Fan.ino", &including("Dial.h Wire.h")),
        ("book/libraries/Dial/library.properties", "architectures=samd"),
        ("book/libraries/Dial/Dial.h", ""),
        ("book/libraries/AnyDial/Dial.h", ""),
        ("book/libraries/Dial-master/library.properties", ""),
        ("book/libraries/Dial-master/src/Dial.h", "#include <Base.h>"),
        ("book/libraries/Dial-master/src/avr/isr.cpp", ""),
        ("book/libraries/Dial-master/unused.cpp", ""),
        ("book/libraries/Base/Base.h", ""),
        ("book/libraries/Base/utility/low.c", ""),
        ("book/libraries/Base/examples/Demo/more.cpp", ""),
        ("book/libraries/Wire/Wire.h", ""),
    ]);
    assert_eq!(
        gathered(&store, "book/Fan").replace("book/libraries/", ""),
        "book/Fan/Fan.ino Base/Base.h Base/library.properties Base/utility/low.c \
         Dial-master/library.properties Dial-master/src/Dial.h Dial-master/src/avr/isr.cpp"
    );
}

#[test]
fn an_include_folder_may_be_a_library_its_src_or_a_folder_of_libraries() {
    let store = memory(&[
        ("a.ino", &including("Dial.h")),
        ("x/Dial/library.properties", ""),
        ("x/Dial/src/Dial.h", ""),
        ("x/Dial/src/isr.cpp", ""),
    ]);
    for folder in ["x", "x/Dial", "x/Dial/src"] {
        let request = Request { include_folders: &[folder.into()], ..Request::default() };
        let files = project(&store, "a.ino", request).unwrap().files;
        assert_eq!(
            names(&files),
            "a.ino x/Dial/library.properties x/Dial/src/Dial.h x/Dial/src/isr.cpp",
            "{folder}"
        );
    }
}

#[test]
fn platformio_builds_one_environment() {
    let settings = "[platformio]\ndefault_envs = b\n[env:a]\n[env:b]\nbuild_src_filter = +<*> -<other.cpp>\nlib_extra_dirs = ../far";
    let store = memory(&[
        ("p/platformio.ini", settings),
        ("p/src/main.cpp", &including("pins.h Own.h Got.h Far.h")),
        ("p/src/other.cpp", SKETCH),
        ("p/include/pins.h", ""),
        ("p/test/unit.cpp", SKETCH),
        ("p/lib/Own/Own.h", ""),
        ("p/.pio/libdeps/a/Got/Got.h", ""),
        ("p/.pio/libdeps/b/Got/Got.h", ""),
        ("far/Far/Far.h", ""),
    ]);
    assert_eq!(
        gathered(&store, "p/src/main.cpp"),
        "p/.pio/libdeps/b/Got/Got.h p/.pio/libdeps/b/Got/library.properties p/include/pins.h \
         p/lib/Own/Own.h p/lib/Own/library.properties p/platformio.ini p/src/main.cpp"
    );
}

#[test]
fn a_vendors_headers_count_only_where_they_are_included() {
    let family = "#if defined(STM32F401xE)\n#include \"stm32f401xe.h\"\n#elif defined(STM32F429xx)\n#include \"stm32f429xx.h\"\n\
                  #else\n#error Please select first the target\n#endif";
    let huge = " ".repeat(19_000_000);
    let store = memory(&[
        ("c/c.ioc", ""),
        ("c/Makefile", "C_DEFS = -DSTM32F401xE"),
        ("c/Core/Src/main.c", "#include \"stm32f4xx.h\"\nint main(void) {}"),
        ("c/Drivers/STM32F4xx_HAL_Driver/Src/stm32f4xx_hal.c", ""),
        ("c/Drivers/CMSIS/stm32f4xx.h", family),
        ("c/Drivers/CMSIS/stm32f401xe.h", ""),
        ("c/Drivers/CMSIS/stm32f429xx.h", &huge),
        ("c/Drivers/CMSIS/arm_math.h", &huge),
    ]);
    let Project { files, headers } =
        project(&store, "c/Core/Src/main.c", Request::default()).unwrap();
    assert_eq!(names(&files), "c/Core/Src/main.c c/Makefile c/c.ioc");
    assert_eq!(names(&headers), "c/Drivers/CMSIS/stm32f401xe.h c/Drivers/CMSIS/stm32f4xx.h");
}

#[test]
fn a_dropped_library_joins_a_draft_that_includes_it() {
    let dropped = memory(&[
        ("Dial-main/Dial.h", ""),
        ("Dial-main/Dial.cpp", ""),
        ("Dial-main/examples/A/A.ino", &including("Dial.h")),
    ]);
    let added = |text: String| {
        libraries_for(&[File { name: "sketch.ino".into(), text }], &dropped).unwrap()
    };
    assert_eq!(
        names(&added(including("Dial.h"))),
        "libraries/Dial-main/Dial.cpp libraries/Dial-main/Dial.h libraries/Dial-main/library.properties"
    );
    assert_eq!(names(&added(SKETCH.into())), "");
    assert_eq!(
        gathered(&dropped, ""),
        "Dial-main/Dial.cpp Dial-main/Dial.h Dial-main/examples/A/A.ino Dial-main/library.properties"
    );
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn unpacked(archive: &[u8]) -> Result<Memory, String> {
    let mut store = Memory::default();
    store.unpack(archive, Path::new("a.zip")).map(|()| store)
}

#[test]
fn an_archive_is_a_folder() {
    let archive = zipped(&[
        ("Fan-main\\Fan.ino", SKETCH),
        ("Fan-main/b.ino", ""),
        ("__MACOSX/Fan-main/._b.ino", ""),
        ("../up.ino", ""),
    ]);
    assert_eq!(
        gathered(&unpacked(&archive).unwrap(), "a.zip"),
        "a.zip/Fan-main/Fan.ino a.zip/Fan-main/b.ino"
    );
    assert!(unpacked(&archive[..60]).unwrap_err().contains("damaged"));
    assert!(
        unpacked(&zipped(&[("photo.jpg", "")])).unwrap_err().contains("no C, C++ or .ino files")
    );
}

#[test]
fn an_archive_is_refused_by_the_size_that_it_states_and_is_held_to_it() {
    const SIZE_IN_THE_DIRECTORY: usize = 24;
    let stating = |size: u32| {
        let mut archive = zipped(&[("a.ino", SKETCH)]);
        let at = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap()
            + SIZE_IN_THE_DIRECTORY;
        archive[at..at + 4].copy_from_slice(&size.to_le_bytes());
        unpacked(&archive).unwrap_err()
    };
    assert!(stating(1_000_000_000).contains("limit of 200 MB"));
    assert!(stating(5).contains("damaged"));
}

#[test]
fn a_cube_project_has_one_main_with_its_ioc_or_without() {
    let store = memory(&[
        ("c/Core/Src/main.c", MAIN),
        ("c/Core/Src/stm32f1xx_it.c", ""),
        ("c/Core/Src/before.c", MAIN),
        ("c/trial/main.c", MAIN),
        ("c/trial/leds.c", ""),
        ("c/startup.s", ""),
    ]);
    for path in ["c", "c/Core/Src/main.c"] {
        assert_eq!(gathered(&store, path), "c/Core/Src/main.c c/Core/Src/stm32f1xx_it.c");
    }
    assert_eq!(
        gathered(&store, "c/trial/main.c"),
        "c/Core/Src/stm32f1xx_it.c c/trial/leds.c c/trial/main.c"
    );
}

#[test]
fn platformio_finds_src_in_any_capitals_and_compiles_nothing_outside_it() {
    let store = memory(&[
        ("p/platformio.ini", "[env:a]"),
        ("p/Src/main.c", "#include \"pump.h\"\nint main(void) {}"),
        ("p/include/pump.h", ""),
        ("p/include/pump.c", ""),
    ]);
    assert_eq!(gathered(&store, "p"), "p/Src/main.c p/include/pump.h p/platformio.ini");
}
