-- Asks for an account, and remembers its `address`.
define signUp name:
  remember new address as address
  visit /sign-up:
    fill field 'Name' name
    fill field 'Email' address
    click button 'Sign up'

-- Goes to a page by the menu, which a phone keeps behind a button.
define goTo page:
  on phone:
    click button 'Menu'
  click link page
  heading page isVisible
