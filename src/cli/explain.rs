//! `explain`.

use kaotrans::ExplainOptions;

use super::args::Explain;
use super::failure::Outcome;
use super::{flags, input, output, progress};

pub(super) fn explain(mut args: Explain) -> Outcome<()> {
    args.project.settle_sources();
    let asked = args.reading.lang;
    let program = input::program(args.project.first(), asked, |language| {
        let own_flags =
            [("host", args.host), ("library", args.library), args.project.embedding.given()];
        flags::warn_of_idle(&[&args.reading.given()[..], &own_flags].concat(), &[language], None);
        let mut options = args.reading.options();
        options.hosted = args.host;
        options.explain = true;
        options.annotate = !input::is_compiled(language);
        args.project.complete(&mut options, language, asked).map(|()| options)
    })?;
    let mut options = ExplainOptions::default();
    options.stage = args.stage;
    options.function = args.function;
    options.library = args.library;
    progress::begin("explaining");
    output::write(None, |output| kaotrans::explain(&program, &options, output))
}
