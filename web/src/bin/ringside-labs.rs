fn main() {
    ringside_web::start(&ringside_web::LABS_ALONE);
}
