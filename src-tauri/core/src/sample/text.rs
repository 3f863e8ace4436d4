//! The words of the sample. Every person, place of business and event here is made up.
//!
//! `{name}`, `{city}`, `{day}`, `{hour}` and `{hotel}` are filled in.

pub const FIRST_NAMES: &str = "Marcus Daniel Theo Julian Adrian Felix Owen Rafael Simon Victor Andre Colin Dmitri Elias Gareth Hugo Ivan Jonas \
    Kenji Lucas Mateo Nikhil Oscar Pavel Quentin Ravi Stefan Tomás Umar Warren Xavier Yusuf Zoë Beatriz Claire Ingrid Noor";
pub const LAST_NAMES: &str = "Webb Okafor Lindqvist Moreau Tanaka Alvarez Brandt Castellano Dufresne Eriksen Farrow Gallagher Haddad Iyer \
    Jablonski Kessler Laurent Mbeki Novák Oyelaran Pereira Quill Rasmussen Sandoval Thorne Ueda Varga Whitlock Yilmaz";
pub const CITIES: [&str; 9] =
    ["Chicago", "Seattle", "Montréal", "Boston", "Denver", "Austin", "Toronto", "Portland", "San Diego"];
pub const HOTELS: [&str; 5] = ["the Alder", "the Marlowe", "Hotel Juniper", "the Corvina", "the Larkspur"];
pub const DAYS: [&str; 6] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
pub const HOURS: [&str; 5] = ["2pm", "4:30", "6pm", "7:30", "8pm"];

/// A subject for mail, then the turns. The prospect speaks first.
pub const CONVERSATIONS: &[(&str, &[&str])] = &[
    (
        "Introduction",
        &[
            "Hello, I'm {name}. I saw that you'll be in {city} and wondered if you have time on {day}.",
            "Hi, thanks for writing. I screen everyone before a first meeting. Could you send two references?",
            "Of course. I've sent both through your form, with my work details.",
            "Got them, and both have replied. {day} at {hour} is free.",
            "Perfect. How would you like the deposit?",
            "The link is in your confirmation. I'll send the address that morning.",
        ],
    ),
    (
        "Dinner next week",
        &[
            "Back in {city} next week. Dinner on {day}?",
            "I'd like that. Somewhere quiet, please. I couldn't hear a word last time.",
            "There's a small place behind {hotel}. I'll book for {hour}.",
            "Lovely. See you at the bar.",
        ],
    ),
    (
        "Moving our date",
        &[
            "I'm so sorry, my flight has been moved. Could we do {day} instead?",
            "That works, and your deposit carries over. Same time?",
            "{hour} would be safer.",
            "{hour} it is. Safe travels.",
        ],
    ),
    ("Today", &["In the lobby at {hotel}. Grey coat.", "Five minutes. Order me a tea?", "Done."]),
    (
        "Thank you",
        &[
            "Thank you for last night. I ordered the book you mentioned.",
            "Skip the first chapter, it gets better. And thank you for the flowers.",
            "Let me know when you're next in {city}.",
            "I will. Dates go out to my list first.",
        ],
    ),
    (
        "Rates",
        &[
            "Any flexibility on your rates for a longer booking?",
            "No, they're as listed. The dinner date is the best value.",
            "Understood. I'll have a look at my calendar.",
        ],
    ),
    (
        "Screening",
        &[
            "Are you free tonight? I'd rather not give references.",
            "I don't see anyone without screening, and I need two days' notice.",
            "I can pay extra.",
            "The answer is the same. Take care.",
        ],
    ),
    (
        "New photos",
        &[
            "The new set is wonderful. Where was the one on the stairs taken?",
            "A friend's studio in {city}. We had ten minutes of good light.",
            "Will there be more from that day?",
            "On {day}, if I finish editing.",
        ],
    ),
    (
        "A reference",
        &[
            "May I give you as a reference? It's for someone in {city}.",
            "Yes. Ask her to write from the address on her site and I'll answer today.",
            "Much appreciated.",
        ],
    ),
    (
        "Tickets",
        &[
            "I have two tickets for the quartet on {day}. Interested?",
            "Very. What time, and how dressed up?",
            "{hour}. Smart, but nobody will mind.",
            "Then I'm wearing the green dress. I'll send the booking over.",
            "Deposit sent. 🎻",
        ],
    ),
    (
        "Unwell",
        &[
            "I've come down with something and don't want to pass it on.",
            "Thank you for telling me. Rest, and we'll find another day.",
        ],
    ),
];

pub const CARD_NOTES: [&str; 6] = [
    "Screened through two references.",
    "Always early. Prefers afternoons.",
    "Allergic to shellfish.",
    "Travels to {city} for work most months.",
    "Text only, never call.",
    "Likes jazz and long lunches.",
];

pub const POSTS: [&str; 8] = [
    "{city}, I'm on my way. Three days only, and {day} is nearly full.",
    "New photos are up. Natural light, no retouching, one very patient photographer.",
    "A reminder that screening comes first. It keeps both of us safe.",
    "Thank you, {city}. I'll be back in the spring.",
    "Taking the weekend off. Replies resume on Monday.",
    "One dinner date has opened up on {day}.",
    "Currently reading on a train, which is my favourite place to be.",
    "Behind the scenes from last week's shoot, for subscribers.",
];

pub const PLANS: [(&str, &str); 4] = [
    ("Announce {city}", "Post the dates two weeks ahead, and again on the {day} before."),
    ("Studio set", "Twelve photos. Blur the window, strip the location data."),
    ("Refresh the profile", "New first paragraph, current rates, shorter screening section."),
    ("Questions and answers", "Collect questions on {day}, answer the kind ones."),
];

pub const PERSONAS: [(&str, &str, &str); 3] = [
    ("tryst", "Colette", "Warm, exact, unhurried. Full sentences. Never discusses rates twice."),
    ("onlyfans", "Coco", "Playful and chatty. First names, and an emoji now and then."),
    ("x", "Colette on tour", "Dry and bookish. Cities only after leaving them."),
];

pub const JOURNAL: [(&str, &str); 10] = [
    ("A good evening", "Dinner with {name}. Easy company, on time, and asked about my course. Home by eleven."),
    ("Admin day", "Receipts, deposits and the tax folder. Put a third aside before I could think about it."),
    ("{city}", "Checked in at {hotel}. The lift needs a key card, which I should remember next time."),
    ("Said no", "Turned down a booking that felt wrong. No reason I could point to. I don't need one."),
    ("Slow morning", "Swam, read, and left the phone in a drawer until {hour}."),
    ("Check-in", "Told my safety contact where I'd be and texted when I left. It takes a minute and I sleep better."),
    ("Tired", "Too many trains this month. Keeping next {day} empty on purpose."),
    ("Numbers", "Ahead of last year, with fewer hours. The longer dates are what made the difference."),
    ("Lunch with the coop", "Compared notes on hotels in {city}. Good to be with people who need nothing explained."),
    ("Boundaries", "{name} wrote three times before breakfast. I answered once, kindly, with my hours."),
];

pub const MEMORIES: [&str; 3] = [
    "{name} prefers {day} evenings.",
    "{name} was screened and has kept every booking.",
    "{name} usually stays at {hotel}.",
];

pub const COOPS: [&str; 2] = ["Lakeshore Collective", "Northwest Safety List"];
pub const REPORTS: [&str; 3] = [
    "{name} refused screening, then wrote again from another number.",
    "{name} did not show up, and reversed the deposit.",
    "{name} pushed past an agreed limit. I left early.",
];

/// A specialist, what it did, and what it said.
pub const ACTIONS: [(&str, &str, &str); 4] = [
    ("triage", "classify_message", "Booking enquiry from {name}"),
    ("triage", "draft_reply", "Drafted a reply to {name}"),
    ("screening", "check_references", "Two references confirmed for {name}"),
    ("bookings", "propose_time", "Offered {name} {day} at {hour}"),
];
