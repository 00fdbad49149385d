fn main() {
    ringside_web::start(&ringside_web::LESSONS_ALONE);
}
