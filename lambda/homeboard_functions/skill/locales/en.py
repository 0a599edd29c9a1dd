PHRASES = {
    "welcome": "Welcome to Homeboard. You can ask for a pairing code, or for your shopping list.",
    "help": (
        "Homeboard keeps your own data on Echo Show widgets. To connect an app, ask for a pairing code. "
        "You can also say: read my shopping list. What would you like?"
    ),
    "what_next": "What would you like to do?",
    "fallback": "I can't help with that. You can ask for a pairing code, or for your shopping list.",
    "goodbye": "Goodbye.",
    "trouble": "Sorry, something went wrong. Please try again.",
    "code": (
        'Your pairing code is <say-as interpret-as="digits">{first}</say-as>, '
        '<say-as interpret-as="digits">{second}</say-as>, <say-as interpret-as="digits">{third}</say-as>. '
        "It works once, for five minutes, and it is in your Alexa app too."
    ),
    "code_title": "Homeboard pairing code",
    "code_card": "{code}\nIt works once, for five minutes.",
    "need_read": "To read your lists I need your permission. I have sent a card to your Alexa app.",
    "list_empty": "{list} is empty.",
    "list_items": "On {list}: {items}.",
    "no_such_list": "I can't find a list called {list}.",
}
