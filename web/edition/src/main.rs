//! `ringside-edition SITE` adds the readable edition to the site in that folder.

use ringside_edition::{SiteUrl, files};
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    match write() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("ringside-edition: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write() -> Result<(), Box<dyn Error>> {
    let site = PathBuf::from(env::args_os().nth(1).ok_or("name the site's folder, such as dist")?);
    let site_url = match env::var("RINGSIDE_SITE_URL") {
        Ok(url) if !url.is_empty() => Some(url.parse::<SiteUrl>()?),
        _ => None,
    };
    for file in files(site_url.as_ref()) {
        let path = site.join(&file.path);
        fs::create_dir_all(path.parent().unwrap_or(&site))
            .and_then(|()| fs::write(&path, file.content))
            .map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}
